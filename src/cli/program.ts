import { Command } from 'commander';
import { DESCRIPTION, VERSION } from '../host/own-package.js';
import { addExamples } from './options/common.js';
import { takeLocationFromEnvironment } from './options/target.js';
import { checkTokens } from './options/token.js';

interface CommandEntry {
  readonly summary: string;
  /** Its `define` gives the command its arguments, options, examples and action. */
  readonly module: () => Promise<{ define(command: Command): void }>;
}

/** In the order of the help. */
const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  serve: { summary: 'serve a store as a SPARQL endpoint', module: () => import('./commands/serve.js') },
  load: { summary: 'add RDF to a store, all in one commit', module: () => import('./commands/load.js') },
  corpus: {
    summary: "load a text corpus in QLever's format, in place of any other",
    module: () => import('./commands/corpus.js'),
  },
  file: { summary: 'keep files in the store, each under an IRI', module: () => import('./commands/file.js') },
  query: { summary: 'run a SPARQL query', module: () => import('./commands/query.js') },
  update: { summary: 'run a SPARQL update, as one commit', module: () => import('./commands/update.js') },
  explain: {
    summary: 'show the plan of a query or an update; nothing is changed',
    module: () => import('./commands/explain.js'),
  },
  console: {
    summary: 'run SPARQL at a prompt, or as a script from standard input',
    module: () => import('./commands/console.js'),
  },
  dump: { summary: 'write out the statements of a store', module: () => import('./commands/dump.js') },
  void: {
    summary: "describe a store's graphs, classes and properties in VoID",
    module: () => import('./commands/void.js'),
  },
  clear: {
    summary: 'remove all statements; the model and the prefixes stay',
    module: () => import('./commands/clear.js'),
  },
  prefixes: {
    summary: 'list or change the prefixes that queries need not declare',
    module: () => import('./commands/prefixes.js'),
  },
  reindex: { summary: 'build the indexes afresh from the data', module: () => import('./commands/reindex.js') },
  model: { summary: 'work with a model file', module: () => import('./commands/model.js') },
  repository: {
    summary: 'list, create, close or remove repositories',
    module: () => import('./commands/repository.js'),
  },
  user: {
    summary: 'manage the users of a server, their tokens and their grants',
    module: () => import('./commands/user.js'),
  },
  backup: {
    summary: 'write the whole store to one file, while writes go on',
    module: () => import('./commands/backup.js'),
  },
  restore: { summary: 'make a store from a backup', module: () => import('./commands/restore.js') },
  verify: {
    summary: 'check every block, the dictionary and the quads, and each index against a rebuild',
    module: () => import('./commands/verify.js'),
  },
  compact: {
    summary: 'give back disk space and unused terms; in a folder, no server may hold the store',
    module: () => import('./commands/compact.js'),
  },
};

/** @param args Only the commands that are named among them are loaded, so that the program starts at once. */
export async function createProgram(args: readonly string[] = Object.keys(COMMANDS)): Promise<Command> {
  const program = new Command('trimaran').description(DESCRIPTION).version(VERSION).exitOverride();
  program.showHelpAfterError('(add --help to see how it is called)');
  program.hook('preAction', (_program, command) => checkTokens(command));
  program.hook('preAction', (_program, command) => takeLocationFromEnvironment(command));
  addExamples(program, 'serve --demo', 'load --location data people.ttl', 'serve --location data');
  for (const [name, { summary, module }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (args.includes(name)) (await module()).define(command);
  }
  // Set last, or the commands would inherit it for their own subcommands, whose arguments are known.
  return program.configureHelp({ subcommandTerm: (command) => command.name() });
}
