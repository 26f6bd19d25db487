import { type Command, Option } from 'commander';
import { hasExtension, syntaxByFileName, WRITABLE_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import { RESULT_FORMATS } from '../../formats/results/result-formats.js';
import { acceptForFormat } from '../../host/answers/choose-format.js';
import { addExamples, outputOption, refuseUnwritableOutput } from '../options/common.js';
import { addRequestOptions, type RequestFlags, withRequest } from '../options/sparql-request.js';
import { deliverAnswer } from '../output/print-answer.js';
import { withTarget } from '../target/with-target.js';

type QueryFlags = RequestFlags & { readonly format?: string; readonly output?: string };

const FORMATS = [...RESULT_FORMATS, ...WRITABLE_SYNTAXES].map(({ name }) => name);

export function define(command: Command): void {
  const format = "how to write the answer (default: by the output's name, or else table, which for a graph is ttl)";
  addRequestOptions(command, 'query')
    .addOption(new Option('--format <name>', format).choices(FORMATS))
    .addOption(outputOption())
    .hook('preAction', refuseUnwritableOutput)
    .action(query);
  addExamples(
    command,
    "query --location data 'SELECT * { ?s ?p ?o } LIMIT 10'",
    'query --endpoint http://127.0.0.1:1234/sparql --file report.rq --output report.csv',
    `query --location data --bind 'label="Ada"' 'SELECT ?s { ?s rdfs:label ?label }'`,
    "query --location data --format jsonld 'DESCRIBE <http://example.org/ada>'",
  );
}

function query(text: string | undefined, flags: QueryFlags): Promise<void> {
  const { output = '-', format = formatByFileName(output) } = flags;
  return withRequest(text, flags, 'query', (request) =>
    withTarget(flags, { readOnly: true }, async (target) => {
      await deliverAnswer(await target.query({ ...request, accept: acceptFor(format) }), output);
    }),
  );
}

function formatByFileName(file: string): string {
  return FORMATS.find((name) => hasExtension(file, [name])) ?? syntaxByFileName(file)?.name ?? 'table';
}

/** A table is for reading, so whatever else the server offers will do. A graph is then Turtle. */
export function acceptFor(formatName: string): string | undefined {
  const accept = acceptForFormat(formatName);
  return formatName === 'table' ? `${accept}, text/tab-separated-values;q=0.5, */*;q=0.1` : accept;
}
