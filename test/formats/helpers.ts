import { readRdf } from '../../src/formats/read-rdf.js';
import { termToNTriples } from '../../src/formats/term-syntax.js';

export async function readQuads(source, options = {}) {
  const quads = [];
  for await (const batch of readRdf(source, options)) quads.push(...batch);
  return quads;
}

/** Each quad as N-Quads writes it, without the dot. */
export async function readLines(source, options = {}) {
  const quads = await readQuads(source, options);
  return quads.map(({ subject, predicate, object, graph }) =>
    [subject, predicate, object, graph]
      .filter((term) => term.termType !== 'DefaultGraph')
      .map(termToNTriples)
      .join(' '),
  );
}

export async function* inChunks(bytes, length) {
  for (let start = 0; start < bytes.length; start += length) yield bytes.subarray(start, start + length);
}
