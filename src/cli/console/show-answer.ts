/** Answers for a person to read. Whatever a server sends, it does not steer the terminal. */
import { Deadline } from '../../base/deadline.js';
import { makeVisible } from '../../formats/characters.js';
import { readResults } from '../../formats/results/read-results.js';
import { resultFormatByMediaType } from '../../formats/results/result-formats.js';
import { writeTable } from '../../formats/results/write-table.js';
import type { QueryResponse } from '../../host/endpoint.js';
import { decodeText } from '../../host/files.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { bytesOf, print } from '../output/print-answer.js';

/** Only Trimaran sends tables. Of another server's results, we make one. */
export const STANDARD_FORMATS =
  'application/sparql-results+json, text/turtle, application/sparql-results+xml;q=0.9, */*;q=0.1';

export function showAnswer(response: QueryResponse, prefixes: Prefixes, signal: AbortSignal): Promise<void> {
  const format = resultFormatByMediaType(response.mediaType)?.name;
  const pieces = format === 'json' || format === 'xml' ? asTable(response, prefixes) : asText(response);
  return print(visible(pieces, new Deadline({ signal })));
}

async function* asTable(response: QueryResponse, prefixes: Prefixes): AsyncGenerator<string> {
  const document = await decodeText(bytesOf(response), 'the answer');
  yield* writeTable(await readResults(document, response.mediaType), { prefixes });
}

async function* asText(response: QueryResponse): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const bytes of bytesOf(response)) yield decoder.decode(bytes, { stream: true });
}

async function* visible(pieces: AsyncIterable<string>, deadline: Deadline): AsyncGenerator<string> {
  let last = '\n';
  for await (const piece of pieces) {
    await deadline.pause();
    yield piece.replace(/\r(?=\n)/g, '').replace(/[^\n\t]+/g, makeVisible);
    last = piece.at(-1) ?? last;
  }
  if (last !== '\n') yield '\n';
}
