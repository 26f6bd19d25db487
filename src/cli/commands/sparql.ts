import { acceptForFormat } from '../../host/answers/choose-format.js';
import type { SparqlRequest } from '../../host/endpoint.js';
import { decodeText, readTextFile } from '../../host/files.js';
import { QueryError } from '../../base/errors.js';
import { printAnswer } from '../output/print-answer.js';
import { reportWarnings } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type SparqlFlags = TargetFlags & {
  readonly file?: string;
  /** In milliseconds. */
  readonly timeout?: number;
  readonly bind?: SparqlRequest['bindings'];
  readonly format?: string;
  readonly analyze?: boolean;
};

export function query(text: string | undefined, flags: SparqlFlags): Promise<void> {
  return withRequest(text, flags, 'query', (request) =>
    withTarget(flags, { readOnly: true }, async (endpoint) => {
      await printAnswer(await endpoint.query({ ...request, accept: acceptFor(flags.format) }));
    }),
  );
}

export function explain(text: string | undefined, flags: SparqlFlags): Promise<void> {
  const accept = flags.format === 'json' ? 'application/json' : 'text/plain';
  return withRequest(text, flags, 'query', (request) =>
    withTarget(flags, { readOnly: true }, async (endpoint) => {
      await printAnswer(await endpoint.query({ ...request, accept, explain: flags.analyze ? 'analyze' : 'plan' }));
    }),
  );
}

export function update(text: string | undefined, flags: SparqlFlags): Promise<void> {
  return withRequest(text, flags, 'update', async (request) => {
    const { warnings } = await withTarget(flags, {}, (endpoint) => endpoint.update(request));
    reportWarnings(warnings);
  });
}

/** Reads the text from where it is given, and names that source in its errors. */
async function withRequest(
  argument: string | undefined,
  { file, timeout, bind }: SparqlFlags,
  argumentName: string,
  work: (request: SparqlRequest) => Promise<void>,
): Promise<void> {
  const { text, name } = await readSource(argument, file, argumentName);
  try {
    await work({ text, timeoutMs: timeout, bindings: bind });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new QueryError(error.problem, { place: { ...error.place, file: error.place?.file ?? name } });
  }
}

async function readSource(argument: string | undefined, file: string | undefined, argumentName: string) {
  if (argument !== undefined && argument !== '-') return { text: argument, name: argumentName };
  if (file !== undefined && file !== '-') return { text: await readTextFile(file), name: file };
  return { text: await decodeText(process.stdin, 'stdin'), name: 'stdin' };
}

/** A table is for reading, so whatever else the server offers will do. A graph is then Turtle. */
export function acceptFor(formatName = 'table'): string | undefined {
  const accept = acceptForFormat(formatName);
  return formatName === 'table' ? `${accept}, text/tab-separated-values;q=0.5, */*;q=0.1` : accept;
}
