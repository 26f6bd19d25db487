import { type Command, Option } from 'commander';
import { RDF_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import type { SparqlFlags } from '../commands/sparql.js';
import * as parse from '../options/values.js';
import { addExamples, addRemoteOptions, commandWithTarget, modelOption, timeoutOption } from '../options/common.js';

const GRAPH_FORMATS = RDF_SYNTAXES.filter(({ isWritable }) => isWritable).map(({ name }) => name);
const FORMATS = ['table', 'json', 'xml', 'csv', 'spreadsheet', 'tsv', 'binary', ...GRAPH_FORMATS];

export function defineQuery(program: Command): void {
  const command = sparqlCommand(program, 'query', 'run a SPARQL query')
    .addOption(
      new Option('--format <name>', 'how to write the answer; for CONSTRUCT and DESCRIBE, table is ttl')
        .choices(FORMATS)
        .default('table'),
    )
    .action(async (text: string | undefined, flags: SparqlFlags) =>
      (await import('../commands/sparql.js')).query(text, flags),
    );
  addRemoteOptions(command);
  addExamples(
    command,
    "query --location data 'SELECT * { ?s ?p ?o } LIMIT 10'",
    'query --endpoint http://127.0.0.1:1234/sparql --format csv --file report.rq',
    `query --location data --bind 'label="Ada"' 'SELECT ?s { ?s rdfs:label ?label }'`,
    "query --location data --format jsonld 'DESCRIBE <http://example.org/ada>'",
  );
}

export function defineUpdate(program: Command): void {
  const command = sparqlCommand(program, 'update', 'run a SPARQL update, as one commit')
    .addOption(modelOption().conflicts('endpoint'))
    .action(async (text: string | undefined, flags: SparqlFlags) =>
      (await import('../commands/sparql.js')).update(text, flags),
    );
  addRemoteOptions(command);
  addExamples(command, `update --location data 'INSERT DATA { <urn:ada> rdfs:label "Ada" }'`);
}

export function defineExplain(program: Command): void {
  const command = sparqlCommand(
    program,
    'explain',
    'show the plan of a query or an update; nothing is changed',
    'query',
  )
    .option('--analyze', 'run the plan too, and show the real rows and time of each step')
    .addOption(new Option('--format <name>', 'how to write the plan').choices(['table', 'json']).default('table'))
    .action(async (text: string | undefined, flags: SparqlFlags) =>
      (await import('../commands/sparql.js')).explain(text, flags),
    );
  addRemoteOptions(command);
  addExamples(
    command,
    `explain --location data 'SELECT * { ?s search:matches [ search:query "gin" ] }'`,
    'explain --endpoint http://127.0.0.1:1234/sparql --analyze --file report.rq',
  );
}

function sparqlCommand(program: Command, commandName: string, description: string, name = commandName): Command {
  return commandWithTarget(program, commandName, description)
    .argument('[text]', `the ${name}; without it or --file, standard input is read`)
    .option('--file <file>', `read the ${name} from a file`)
    .option('--bind <name=term>', 'give a variable a value, written as in Turtle; may be repeated', parse.bindings)
    .addOption(timeoutOption())
    .hook('preAction', (command) => {
      const hasText = command.args.length > 0;
      const hasFile = command.getOptionValue('file') !== undefined;
      if (hasText && hasFile) command.error(`error: give the ${name} as text or with --file, not both`);
      if (!hasText && !hasFile && process.stdin.isTTY) command.error(`error: give the ${name} as text or with --file`);
    });
}
