import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DataError } from '../../src/base/errors.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { GeometryError } from '../../src/formats/geometry/geometry-error.js';
import { readShape } from '../../src/formats/geometry/read-shape.js';
import { GEO } from '../../src/formats/geometry/vocabulary.js';
import { openText } from '../../src/formats/input/open-text.js';
import { readRdfInto } from '../../src/formats/read-rdf.js';
import { readResults } from '../../src/formats/results/read-results.js';
import { literal, namedNode } from '../../src/rdf/terms.js';
import { readDocsfile, readWordsfile } from '../../src/search/text/corpus/read-corpus.js';
import { QuadBuffer } from '../../src/store/write/quad-buffer.js';
import { inChunks, readLines } from '../formats/helpers.js';
import { BZIP2, LINE, XZ } from '../formats/input/compressed-samples.js';
import { textOfPieces } from '../support/pieces.js';
import { fuzz, FUZZ_OPTIONS, jsonMutator, mutateBytes, textMutator } from './fuzz.js';
import * as samples from './samples.js';

const namesFile = (error) => error instanceof DataError && error.place?.file === 'f';
/** A fault of the whole file, such as its encoding or syntax, has no line. */
const namesLine = (error) =>
  namesFile(error) && (error.place.line >= 1 || /encod|UTF-|syntax|this is/.test(error.problem));

async function drain(batches) {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all;
}

/** The byte scanners must agree with the full parsers, and what is accepted must survive a dump. */
async function readBothWays(syntax, input, random) {
  const bytes = Buffer.from(input);
  const options = { strict: random.chance(0.3), baseIri: 'http://x.org/' };
  const source = (content) => ({ content, syntax, name: 'f' });
  const buffer = new QuadBuffer();
  const [parsed, scanned] = await Promise.allSettled([
    readLines(source(bytes), options),
    drain(readRdfInto(buffer, source(inChunks(bytes, 1 + random.below(400))), options)),
  ]);
  if (scanned.reason && !namesLine(scanned.reason)) throw scanned.reason;
  expect(scanned.status).toBe(parsed.status);
  if (parsed.reason) throw parsed.reason;
  expect(buffer.size).toBe(parsed.value.length);
  const dump = parsed.value.map((line) => `${line} .\n`).join('');
  expect(await readLines({ content: dump, syntax: 'nq', name: 'dump' })).toHaveLength(buffer.size);
}

test.each(Object.entries(samples.RDF_SAMPLES))(
  'damaged %s is read or refused at a line',
  FUZZ_OPTIONS,
  (syntax, sample) => {
    const mutateText = textMutator([sample]);
    return fuzz({
      inputs: 24,
      mutate: (random) => (random.chance(0.2) ? mutateBytes(Buffer.from(sample), random) : mutateText(random)),
      run: (input, random) => readBothWays(syntax, input, random),
      isClean: namesLine,
    });
  },
);

test('JSON with keywords in odd places is read as JSON-LD or refused at a line', FUZZ_OPTIONS, () =>
  fuzz({
    inputs: 20,
    mutate: jsonMutator(samples.JSON_LD, samples.JSON_LD_KEYS, ['en', 'a b', '\uD800', 1.1, 1e30]),
    run: (input, random) => readBothWays('jsonld', input, random),
    isClean: namesLine,
  }),
);

test.each([
  ['gzip', gzipSync(`${LINE} .\n`.repeat(10_000))],
  ['bzip2', Buffer.from(BZIP2, 'base64')],
  ['xz', Buffer.from(XZ, 'base64')],
])('damaged %s gives the same text or is refused', FUZZ_OPTIONS, (_format, sample) =>
  fuzz({
    inputs: 20,
    // Without its signature, it would be plain text.
    mutate: (random) =>
      random.chance(0.25) ? sample : Buffer.concat([sample.subarray(0, 10), mutateBytes(sample.subarray(10), random)]),
    async run(bytes, random) {
      const { chunks } = await openText(inChunks(bytes, 1 + random.below(300)), 'f');
      expect((await textOfPieces(chunks)) === `${LINE} .\n`.repeat(10_000)).toBe(true);
    },
    isClean: namesFile,
  }),
);

test.each([
  [
    'json',
    jsonMutator(samples.JSON_RESULTS, ['type', 'value', 'datatype', 'xml:lang', '__proto__'], ['triple', 'uri']),
  ],
  ['json', textMutator(samples.JSON_RESULTS.map((results) => JSON.stringify(results)))],
  ['xml', textMutator(samples.XML_RESULTS)],
])('damaged results in %s are read or refused', FUZZ_OPTIONS, (format, mutate) =>
  fuzz({
    inputs: 60,
    mutate,
    run: async (text) => drain((await readResults(text, `application/sparql-results+${format}`)).batches ?? []),
    isClean: (error) => error instanceof DataError,
  }),
);

test.each([
  ['wordsfile', samples.WORDSFILE, readWordsfile],
  ['docsfile', samples.DOCSFILE, readDocsfile],
])('a damaged %s is read or refused at a line', FUZZ_OPTIONS, (_name, sample, read) =>
  fuzz({
    inputs: 60,
    mutate: textMutator([sample]),
    run: (content) => drain(read({ content, name: 'f' }, DEFAULT_LIMITS)),
    isClean: namesLine,
  }),
);

test.each([
  ['wktLiteral', textMutator(samples.WKT, ['M', 'ZM', 'MULTILINESTRING'])],
  ['geoJSONLiteral', jsonMutator(samples.GEO_JSON, ['type', 'coordinates', 'crs'], ['Polygon', 'LineString', 1e300])],
])('a damaged %s is a shape or has a reason', FUZZ_OPTIONS, (datatype, mutate) =>
  fuzz({
    inputs: 100,
    mutate,
    run(text) {
      const shape = readShape(literal(text, namedNode(GEO[datatype])));
      if (shape instanceof GeometryError) throw shape;
      expect(Object.values(shape.box ?? {}).every(Number.isFinite)).toBe(true);
    },
    isClean: (error) => error instanceof GeometryError,
  }),
);
