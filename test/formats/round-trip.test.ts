import { isomorphic } from 'rdf-isomorphic';
import { describe, expect, test } from 'vitest';
import { DataError } from '../../src/base/errors.js';
import { RDF_SYNTAXES } from '../../src/formats/rdf-syntaxes.js';
import { writeRdf } from '../../src/formats/write-rdf.js';
import { blankNode, DEFAULT_GRAPH, literal, namedNode, quad } from '../../src/rdf/terms.js';
import { RDF, RDF_NAMESPACE, XSD, XSD_NAMESPACE } from '../../src/rdf/vocabulary.js';
import { rounds, seededRandom } from '../support/random.js';
import { readQuads } from './helpers.js';

const PREFIXES = { '': 'http://e/x#', ex: 'http://e/', geo: 'http://geo/', rdf: RDF_NAMESPACE, xsd: XSD_NAMESPACE };
const PREDICATES = [
  'http://e/p',
  'http://e/x#é',
  'http://other/a.b',
  'geo:p',
  RDF.type,
  RDF.first,
  `${RDF_NAMESPACE}_1`,
];
const IRIS = [
  ...PREDICATES,
  RDF.nil,
  'http://e/',
  'http://e/a.',
  "x:a&b'c",
  'geo:1,2',
  'http://e:80/../%41',
  'x:\u00A0',
];
const RELATIVE_IRIS = ['', 'a', '../b', '#c', '//d/e', '?q', 'ex', 'a_b:c'];
const PIECES = [...'a"\'\\<>& \t\n\ré😀\u0085\u2028\uFEFF\uFFFD', '\r\n', '"""', ']]>', '&amp;', '@id', '_:b', '<b>'];
const NUMBERS = ['1', '+01', '1.0', '1.', '.5', '1E3', '1.10e0', 'NaN', 'true', '12345678901234567890123'];
const DATATYPES = [
  XSD.integer,
  XSD.decimal,
  XSD.double,
  XSD.boolean,
  RDF.langString,
  'geo:t',
  `${RDF_NAMESPACE}XMLLiteral`,
  `${RDF_NAMESPACE}JSON`,
];
const LABELS = ['a', '1', '_1', 'a.', 'a b', 'é', '-'];

/** Some syntax cannot hold each of these. */
const HARD_IRIS = ['x:a b', 'x:<a>', 'x:\n', '@id', '_:a', 'http://e/1', `${RDF_NAMESPACE}li`, ...RELATIVE_IRIS];
const HARD_PIECES = ['\0', '\x1B', '\uFFFF'];

function randomQuads(random, { hasGraphs, isHard }) {
  const { pick, chance, list, below } = random;
  const from = (usual, hard) => pick(isHard && chance(0.15) ? hard : usual);
  const text = () => list(below(4), () => from(PIECES, HARD_PIECES)).join('');
  const resource = () =>
    chance(0.3) ? blankNode(pick(LABELS)) : namedNode(from([...IRIS, ...RELATIVE_IRIS], HARD_IRIS));
  const object = () =>
    pick([
      resource,
      () => literal(text()),
      () => literal(text(), pick(['en', 'de-CH-1996'])),
      () => literal(chance(0.7) ? pick(NUMBERS) : text(), namedNode(from(DATATYPES, HARD_IRIS))),
    ])();
  const graph = () => (chance(hasGraphs ? 0.5 : isHard ? 0.05 : 0) ? resource() : DEFAULT_GRAPH);
  return list(below(isHard ? 4 : 10), () =>
    quad(resource(), namedNode(from(PREDICATES, HARD_IRIS)), object(), graph()),
  );
}

async function write(quads, syntax, random) {
  const cut = random.below(quads.length + 1);
  async function* batches() {
    yield* [quads.slice(0, cut), quads.slice(cut)];
  }
  let text = '';
  for await (const piece of writeRdf(batches(), syntax, { prefixes: random.chance(0.7) ? PREFIXES : {} }))
    text += piece;
  return text;
}

/** rdf-isomorphic compares terms as text, in which the IRI `<_:a>` is a blank node and `<>` the default graph. */
function comparable(quads) {
  const encoded = (term) => {
    if (term.termType === 'BlankNode') return term;
    return namedNode(`x:${JSON.stringify([term.termType, term.value, term.language, term.datatype?.value])}`);
  };
  const all = quads.map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(encoded));
  return [...new Map(all.map((terms) => [JSON.stringify(terms), quad(...terms)])).values()];
}

describe.each(RDF_SYNTAXES.filter(({ isWritable }) => isWritable))('$label', ({ name, hasGraphs }) => {
  test.each([
    { behaviour: 'reads back what it wrote', isHard: false },
    { behaviour: 'refuses what it could not read back', isHard: true },
  ])('$behaviour', async ({ isHard }) => {
    for (let seed = 0; seed < rounds(40); seed++) {
      const random = seededRandom(seed);
      const quads = randomQuads(random, { hasGraphs, isHard });
      const text = await write(quads, name, random).catch((error) => error);
      if (text instanceof DataError && isHard && name !== 'nq') {
        expect(text.message).toContain('cannot hold');
        continue;
      }
      expect(text, `seed ${seed}`).toBeTypeOf('string');
      const source = { content: Buffer.from(text), syntax: random.chance(0.5) ? name : undefined };
      const read = await readQuads(source).catch((error) => expect.fail(`${error.message} in\n${text}`));
      expect(isomorphic(comparable(read), comparable(quads)), `seed ${seed}:\n${text}`).toBe(true);
    }
  });
});
