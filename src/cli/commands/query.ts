import type { Command } from 'commander';
import { WRITABLE_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import { RESULT_FORMATS } from '../../formats/results/result-formats.js';
import { acceptForFormat } from '../../host/answers/choose-format.js';
import { addExamples, formatOption } from '../options/common.js';
import { addRequestOptions, type RequestFlags, withRequest } from '../options/sparql-request.js';
import { printAnswer } from '../output/print-answer.js';
import { withTarget } from '../target/with-target.js';

const FORMATS = [...RESULT_FORMATS, ...WRITABLE_SYNTAXES].map(({ name }) => name);

export function define(command: Command): void {
  addRequestOptions(command, 'query')
    .addOption(
      formatOption('how to write the answer; for CONSTRUCT and DESCRIBE, table is ttl', FORMATS).default('table'),
    )
    .action(query);
  addExamples(
    command,
    "query --location data 'SELECT * { ?s ?p ?o } LIMIT 10'",
    'query --endpoint http://127.0.0.1:1234/sparql --format csv --file report.rq',
    `query --location data --bind 'label="Ada"' 'SELECT ?s { ?s rdfs:label ?label }'`,
    "query --location data --format jsonld 'DESCRIBE <http://example.org/ada>'",
  );
}

function query(text: string | undefined, flags: RequestFlags & { readonly format: string }): Promise<void> {
  return withRequest(text, flags, 'query', (request) =>
    withTarget(flags, { readOnly: true }, async (target) => {
      await printAnswer(await target.query({ ...request, accept: acceptFor(flags.format) }));
    }),
  );
}

/** A table is for reading, so whatever else the server offers will do. A graph is then Turtle. */
export function acceptFor(formatName: string): string | undefined {
  const accept = acceptForFormat(formatName);
  return formatName === 'table' ? `${accept}, text/tab-separated-values;q=0.5, */*;q=0.1` : accept;
}
