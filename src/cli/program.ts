/** What each command takes. The code that does its work is imported only when it runs, so help comes at once. */
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import type { LoadFlags } from './commands/load.js';
import type { ReindexFlags } from './commands/reindex.js';
import type { ServeFlags } from './commands/serve.js';
import type { SparqlFlags } from './commands/sparql.js';
import * as parse from './option-values.js';

const FORMATS = ['table', 'json', 'xml', 'csv', 'tsv'];

export function createProgram(): Command {
  const { version, description } = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
  const program = new Command('trimaran').description(description).version(version).exitOverride();
  program.showHelpAfterError('(add --help to see how it is called)');
  program.hook('preAction', (_program, command) => checkToken(command));
  addExamples(program, 'serve --demo', 'load --location data people.ttl', 'serve --location data');
  for (const define of [defineServe, defineLoad, defineQuery, defineUpdate, defineReindex, defineModel])
    define(program);
  return program;
}

function defineServe(program: Command): void {
  const command = program
    .command('serve')
    .description('serve a store as a SPARQL endpoint')
    .addOption(locationOption().default('data'))
    .addOption(modelOption())
    .option('--port <number>', "0 picks a free one (default: the model's mdlc:serverPort, or 1234)", parse.port)
    .option('--host <address>', 'the address to listen on', parse.nonEmpty, '127.0.0.1')
    .addOption(tokenOption('the bearer token that every write must bring'))
    .option('--public-url <url>', 'the address under which a proxy publishes the server', parse.httpUrl)
    .option('--cors <origin>', "let this origin's pages read, or any for *; may be repeated", parse.origins)
    .addOption(new Option('--demo', 'serve the example data from a temporary store').conflicts('location'))
    .action(async (flags: ServeFlags) => (await import('./commands/serve.js')).serve(flags));
  addExamples(command, 'serve --demo', 'serve --location data --model model.ttl --port 8080');
}

function defineLoad(program: Command): void {
  const command = program
    .command('load')
    .description('add RDF files to a store, all in one commit')
    .argument('<file...>', 'N-Triples, N-Quads, Turtle, TriG or N3, plain or gzipped')
    .addOption(locationOption().makeOptionMandatory())
    .addOption(modelOption())
    .option('--graph <iri>', 'the graph for triples that name none', parse.nonEmpty)
    .option('--base <iri>', 'the base for relative IRIs, which otherwise stay as written', parse.absoluteIri)
    .addOption(new Option('--skip-invalid', 'skip and report bad lines of N-Triples and N-Quads').conflicts('strict'))
    .option('--strict', 'refuse whatever the standard of the syntax refuses')
    .action(async (files: string[], flags: LoadFlags) => (await import('./commands/load.js')).load(files, flags));
  addExamples(command, 'load --location data people.ttl places.nt.gz');
}

function defineQuery(program: Command): void {
  const command = sparqlCommand(program, 'query', 'run a SPARQL query')
    .addOption(new Option('--format <name>', 'how to write the answer').choices(FORMATS).default('table'))
    .action(async (text: string | undefined, flags: SparqlFlags) =>
      (await import('./commands/sparql.js')).query(text, flags),
    );
  addExamples(
    command,
    "query --location data 'SELECT * { ?s ?p ?o } LIMIT 10'",
    'query --endpoint http://127.0.0.1:1234/sparql --format csv --file report.rq',
  );
}

function defineUpdate(program: Command): void {
  const command = sparqlCommand(program, 'update', 'run a SPARQL update, as one commit')
    .addOption(modelOption().conflicts('endpoint'))
    .action(async (text: string | undefined, flags: SparqlFlags) =>
      (await import('./commands/sparql.js')).update(text, flags),
    );
  addExamples(command, `update --location data 'INSERT DATA { <urn:ada> rdfs:label "Ada" }'`);
}

function defineReindex(program: Command): void {
  const command = commandWithTarget(program, 'reindex', 'build the indexes afresh from the data')
    .addOption(modelOption().conflicts('endpoint'))
    .option('--index <id>', 'only the index with this id')
    .action(async (flags: ReindexFlags) => (await import('./commands/reindex.js')).reindex(flags));
  addExamples(command, 'reindex --location data', 'reindex --endpoint http://127.0.0.1:1234/sparql --index titles');
}

function defineModel(program: Command): void {
  const model = program.command('model').description('work with a model file');
  const check = model
    .command('check')
    .description('report the errors and warnings of a model, and list its indexes')
    .argument('<file>', 'the model, in Turtle')
    .action(async (file: string) => (await import('./commands/model-check.js')).checkModel(file));
  for (const command of [model, check]) addExamples(command, 'model check data/repo_model.ttl');
}

function sparqlCommand(program: Command, name: string, description: string): Command {
  return commandWithTarget(program, name, description)
    .argument('[text]', `the ${name}; without it or --file, standard input is read`)
    .option('--file <file>', `read the ${name} from a file`)
    .option('--timeout <time>', "in seconds, or with a unit such as 500ms (default: the model's)", parse.duration)
    .hook('preAction', (command) => {
      const hasText = command.args.length > 0;
      const hasFile = command.getOptionValue('file') !== undefined;
      if (hasText && hasFile) command.error(`error: give the ${name} as text or with --file, not both`);
      if (!hasText && !hasFile && process.stdin.isTTY) command.error(`error: give the ${name} as text or with --file`);
    });
}

/** A command that works on a store's folder or through a server. */
function commandWithTarget(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .addOption(locationOption().conflicts('endpoint'))
    .option('--endpoint <url>', 'the SPARQL endpoint of a running server', parse.httpUrl)
    .addOption(tokenOption('the bearer token for --endpoint'))
    .hook('preAction', (command) => {
      const { location, endpoint } = command.opts();
      if (!location && !endpoint) command.error('error: give --location <dir> or --endpoint <url>');
    });
}

function locationOption(): Option {
  return new Option('--location <dir>', 'the folder of the store').argParser(parse.nonEmpty);
}

function modelOption(): Option {
  const description = 'the model to put in force (default: the one that the store remembers)';
  return new Option('--model <file>', description).argParser(parse.nonEmpty);
}

function tokenOption(description: string): Option {
  return new Option('--token <token>', description).env('TRIMARAN_TOKEN');
}

/** Not left to commander, whose message would quote the token. An empty one is most likely an unset shell variable. */
function checkToken(command: Command): void {
  const { token } = command.opts<{ token?: string }>();
  if (token === undefined || /^[!-~]([ -~]*[!-~])?$/.test(token)) return;
  command.error('error: the token (--token or TRIMARAN_TOKEN) must be printable ASCII, and not empty');
}

function addExamples(command: Command, ...examples: string[]): void {
  const heading = examples.length === 1 ? 'Example' : 'Examples';
  command.addHelpText('after', `\n${heading}:\n${examples.map((example) => `  trimaran ${example}`).join('\n')}`);
}
