/** How `query`, `update` and `explain` are given their SPARQL. */
import type { Command } from 'commander';
import { QueryError } from '../../base/errors.js';
import type { SparqlRequest } from '../../host/endpoint.js';
import { decodeText, readTextFile } from '../../host/files.js';
import type { TargetFlags } from '../target/with-target.js';
import { addRemoteOptions, timeoutOption } from './common.js';
import { addTargetOptions } from './target.js';
import * as parse from './values.js';

type RequestKind = 'query' | 'update';

export type RequestFlags = TargetFlags & {
  readonly file?: string;
  /** In milliseconds. */
  readonly timeout?: number;
  readonly bind?: SparqlRequest['bindings'];
};

export function addRequestOptions(command: Command, kind: RequestKind): Command {
  addRemoteOptions(addTargetOptions(command));
  return command
    .argument('[text]', `the ${kind}; without it or --file, standard input is read`)
    .option('--file <file>', `read the ${kind} from a file`, parse.nonEmpty)
    .option('--bind <name=term>', 'give a variable a value, written as in Turtle; may be repeated', parse.bindings)
    .addOption(timeoutOption())
    .hook('preAction', () => {
      const hasText = command.args.length > 0;
      const hasFile = command.getOptionValue('file') !== undefined;
      if (hasText && hasFile) command.error(`error: give the ${kind} as text or with --file, not both`);
      if (!hasText && !hasFile && process.stdin.isTTY) command.error(`error: give the ${kind} as text or with --file`);
    });
}

/** Reads the text from where it is given, and names that source in its errors. */
export async function withRequest(
  argument: string | undefined,
  { file, timeout, bind }: RequestFlags,
  kind: RequestKind,
  work: (request: SparqlRequest) => Promise<void>,
): Promise<void> {
  const { text, name } = await readSource(argument, file, kind);
  try {
    await work({ text, timeoutMs: timeout, bindings: bind });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new QueryError(error.problem, { place: { ...error.place, file: error.place?.file ?? name } });
  }
}

async function readSource(argument: string | undefined, file: string | undefined, kind: RequestKind) {
  if (argument !== undefined && argument !== '-') return { text: argument, name: kind };
  if (file !== undefined && file !== '-') return { text: await readTextFile(file), name: file };
  return { text: await decodeText(process.stdin, 'stdin'), name: 'stdin' };
}
