/** The console's own commands. */
import { homedir } from 'node:os';
import { parseArgs } from 'node:util';
import { UsageError } from '../../base/errors.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { didYouMean } from '../../model/did-you-mean.js';
import { prefixes } from '../commands/prefixes.js';
import { closeRepository, createRepository, listRepositories, removeRepository } from '../commands/repository.js';
import { loadSources } from '../load/load-sources.js';
import type { Session } from './session.js';

export interface CommandContext {
  readonly session: Session;
  readonly signal: AbortSignal;
  readonly confirm: (question: string) => Promise<boolean>;
  readonly runFile: (file: string) => Promise<void>;
  readonly quit: () => void;
}

const OPTIONS = { graph: { type: 'string' }, replace: { type: 'boolean' }, yes: { type: 'boolean' } } as const;
type Options = { readonly graph?: string; readonly replace?: boolean; readonly yes?: boolean };

interface DotCommand {
  readonly usage: string;
  readonly summary: string;
  /** The fewest and the most arguments. */
  readonly takes: readonly [number, number];
  readonly completes?: 'file' | 'repository';
  readonly run: (words: string[], context: CommandContext, options: Options) => Promise<void> | void;
}

const HELP = `SPARQL runs when a line ends with ; outside of brackets and strings, or at an empty line.
Put EXPLAIN or EXPLAIN ANALYZE before it to see its plan. Prefixes stay declared.
Tab completes, Up brings back a statement, Ctrl-C cancels, and Ctrl-D leaves.
`;

const QUIT: DotCommand = { usage: '', summary: 'leave', takes: [0, 0], run: (_none, { quit }) => quit() };

export const COMMANDS: ReadonlyMap<string, DotCommand> = new Map(
  Object.entries<DotCommand>({
    '.run': {
      usage: 'FILE',
      summary: 'run the statements and commands of a file',
      takes: [1, 1],
      completes: 'file',
      run: ([file], { runFile }) => runFile(file),
    },
    '.save': {
      usage: 'FILE [FORMAT]',
      summary: 'run the last query again, into a file',
      takes: [1, 2],
      completes: 'file',
      run: ([file, format], { session, signal }) => session.save(file, format, signal),
    },
    '.load': {
      usage: 'SOURCE... [--graph IRI] [--replace]',
      summary: 'add files, folders or URLs in one commit',
      takes: [1, Infinity],
      completes: 'file',
      async run(sources, { session, signal }, { graph, replace }) {
        if (sources.includes('-')) refuse('standard input is taken by the console; name a file');
        session.revision++;
        await loadSources(sources, { ...(await session.target(signal)), graph, replace, prefixes: true }, refuse);
      },
    },
    '.prefixes': {
      usage: '',
      summary: "list the store's prefixes",
      takes: [0, 0],
      run: async (_none, { session, signal }) => prefixes({ ...(await session.target(signal)), format: 'sparql' }),
    },
    '.list': {
      usage: '',
      summary: 'list the repositories',
      takes: [0, 0],
      run: (_none, { session, signal }) => listRepositories({ ...session.root, signal }),
    },
    '.create': {
      usage: 'NAME [MODEL]',
      summary: 'make a repository, perhaps with a model file',
      takes: [1, 2],
      completes: 'file',
      run: ([name, model], { session, signal }) => createRepository(name, { ...session.root, model, signal }),
    },
    '.use': {
      usage: 'NAME',
      summary: 'work on that repository from now on',
      takes: [1, 1],
      completes: 'repository',
      run: ([name], { session, signal }) => session.use(name, signal),
    },
    '.close': {
      usage: 'NAME',
      summary: 'have the server close a repository',
      takes: [1, 1],
      completes: 'repository',
      run: ([name], { session, signal }) => closeRepository(name, { ...session.root, signal }),
    },
    '.remove': {
      usage: 'NAME [--yes]',
      summary: 'remove a repository, after asking',
      takes: [1, 1],
      completes: 'repository',
      async run([name], { session, signal, confirm }, { yes }) {
        await removeRepository(name, { ...session.root, yes, signal }, confirm);
        if (session.repository === name) await session.use(DEFAULT_REPOSITORY, signal);
      },
    },
    '.help': { usage: '', summary: 'show this', takes: [0, 0], run: printHelp },
    '.quit': QUIT,
    '.exit': QUIT,
  }),
);

export async function runCommand(line: string, context: CommandContext): Promise<void> {
  const [name, ...args] = argumentsIn(line.replace(/\s*;$/, ''));
  const command = COMMANDS.get(name);
  if (!command) refuse(`there is no command ${name}; ${didYouMean(name, [...COMMANDS.keys()], String)}`);
  const parsed = parse(args);
  const [fewest, most] = command.takes;
  const isRight =
    parsed !== undefined &&
    parsed.positionals.length >= fewest &&
    parsed.positionals.length <= most &&
    Object.keys(parsed.values).every((option) => command.usage.includes(`--${option}`));
  if (!isRight) refuse(`write ${name} ${command.usage}`.trimEnd());
  await command.run(parsed.positionals, context, parsed.values);
}

/** Quotes keep spaces in a word, also while the closing one is still to be typed. */
export const ARGUMENT = /"([^"]*)"?|'([^']*)'?|\S+/g;

export function withHome(path: string): string {
  return path.startsWith('~/') ? homedir() + path.slice(1) : path;
}

function argumentsIn(line: string): string[] {
  return Array.from(line.matchAll(ARGUMENT), ([word, double, single]) => withHome(double ?? single ?? word));
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch {
    return undefined;
  }
}

function printHelp(): void {
  const rows = Array.from(COMMANDS, ([name, { usage, summary }]) => ({ call: `${name} ${usage}`, summary }));
  const width = 22;
  const lines = rows.map(({ call, summary }) =>
    call.length < width ? call.padEnd(width) + summary : `${call}\n${' '.repeat(width)}${summary}`,
  );
  console.log([HELP, ...lines].join('\n'));
}

function refuse(problem: string): never {
  throw new UsageError(problem);
}
