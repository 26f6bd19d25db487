import { describe, expect } from 'vitest';
import { rowsOf, testOnEveryStore, update } from '../support/repository.js';

const text = (id, more = '') => `[ mdlc:type mdlc:luceneNode ; search:indexid :${id} ; ${more} ]`;
const filtered = (filter, node) =>
  `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter} ; mdlc:paramLink ${node} ]`;
const byPredicate = (predicates, more = '') =>
  `[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ${predicates} ; ${more} ]`;
const byLanguage = (tags, more = '') => `[ mdlc:type mdlc:languageFilter ; mdlc:languageFilterLang ${tags} ; ${more} ]`;
const forTextSearch = (more = '') => `[ mdlc:type mdlc:typeFilterLuceneExp ; ${more} ]`;
const forGeo = (more = '') => `[ mdlc:type mdlc:typeFilterLuceneGeoExp ; ${more} ]`;

const IN_LANGUAGES = `:en :name "salt"@en . :gb :name "salt"@en-GB . :fr :name "salt"@fr . :it :name "salt"@it . :plain :name "salt" .`;
const IN_PREDICATES = `:named :name "sea salt" . :noted :note "needs salt" . :aliased :alias "salt" .`;
const PEOPLE_AND_PLACES = `[ mdlc:type mdlc:multiFilterNode ; mdlc:typeFilterPredicate rdf:type ; mdlc:node
  [ mdlc:typeFilterObject :Person ; mdlc:node ${text('people')} ] ,
  [ mdlc:typeFilterObject :Town, :Village ; mdlc:node ${text('places')} ] ]`;

/** `finds` has, for each index, the subjects that a search for "salt" gives. */
const cases = [
  {
    name: 'an index takes only its own languages',
    nodes: [
      text('english', 'mdlc:luceneLang "en"'),
      text('romance', 'mdlc:luceneLang "fr", "IT"'),
      text('french', 'mdlc:languageFilterLang "fr"'),
    ],
    data: IN_LANGUAGES,
    finds: { english: 'en', romance: 'fr it', french: 'fr' },
  },
  {
    name: 'a language filter passes untagged literals only on request',
    nodes: [
      filtered(byLanguage('"fr", "it"'), text('strict')),
      filtered(byLanguage('"fr"', 'mdlc:acceptNoLanguageLiterals []'), text('loose')),
    ],
    data: IN_LANGUAGES,
    finds: { strict: 'fr it', loose: 'fr plain' },
  },
  {
    name: 'a predicate filter limits the index below it, and no other',
    nodes: [filtered(byPredicate(':name, :alias'), text('names')), text('all')],
    data: IN_PREDICATES,
    finds: { names: 'aliased named', all: 'aliased named noted' },
  },
  {
    name: 'and binds tighter than or, and nesting acts as brackets',
    nodes: [
      filtered(
        byPredicate(':name', `mdlc:paramFilterOr ${byPredicate(':note')} ; mdlc:paramFilterAnd ${byLanguage('"en"')}`),
        text('flat'),
      ),
      filtered(
        byLanguage('"en"', `mdlc:paramFilterAnd ${byPredicate(':name', `mdlc:paramFilterOr ${byPredicate(':note')}`)}`),
        text('nested'),
      ),
    ],
    data: ':nameEn :name "salt"@en . :nameFr :name "salt"@fr . :noteEn :note "salt"@en . :noteFr :note "salt"@fr .',
    finds: { flat: 'nameEn noteEn noteFr', nested: 'nameEn noteEn' },
  },
  {
    name: 'expression filters select queries, not triples',
    nodes: [
      filtered(forTextSearch(`mdlc:paramFilterAnd ${byPredicate(':name')}`), text('names')),
      filtered(forGeo(), text('geoOnly')),
      filtered(forGeo(`mdlc:paramFilterOr ${forTextSearch()}`), text('either')),
    ],
    data: IN_PREDICATES,
    finds: { names: 'named', geoOnly: '', either: 'aliased named noted' },
  },
  {
    name: 'a type may arrive late, in any graph, and may go',
    nodes: [
      filtered(
        '[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate rdf:type ; mdlc:typeFilterObject :Boat, :Raft ]',
        text('afloat'),
      ),
    ],
    data: ':a a :Boat ; :name "salt gannet" . :b :name "salt tern" . :c a :Car ; :name "salt hare" .',
    finds: { afloat: 'a' },
    then: [
      { write: 'INSERT DATA { GRAPH :g { :b a :Raft } }', finds: { afloat: 'a b' } },
      { write: 'DELETE DATA { :a a :Boat }', finds: { afloat: 'b' } },
      { write: 'DROP GRAPH :g', finds: { afloat: '' } },
    ],
  },
  {
    name: 'a multi-filter moves a subject whose type changes',
    nodes: [PEOPLE_AND_PLACES],
    data: ':a a :Person ; :name "Salt" . :b a :Town ; :name "Salt" . :c a :Village ; :name "Little Salt" . :d :name "Salt" .',
    finds: { people: 'a', places: 'b c' },
    then: [{ write: 'DELETE { :a a :Person } INSERT { :a a :Town } WHERE {}', finds: { people: '', places: 'a b c' } }],
  },
  {
    name: 'a subject with several types is in each branch, while any listed type remains',
    nodes: [PEOPLE_AND_PLACES],
    data: ':a a :Thing, :Person, :Town, :Village ; :name "Salt" .',
    finds: { people: 'a', places: 'a' },
    then: [{ write: 'DELETE DATA { :a a :Person, :Town }', finds: { people: '', places: 'a' } }],
  },
  {
    name: 'a reindex query narrows the index on top of the filters, for live writes too',
    nodes: [
      filtered(
        byPredicate(':name'),
        text('books', 'mdlc:luceneReindexQuery "SELECT * { ?s ?p ?o ; a <http://example.org/Book> } ORDER BY ?s"'),
      ),
    ],
    data: ':a a :Book ; :name "salt roads" . :b :name "salt mill" . :c a :Book ; :note "salt stains" .',
    finds: { books: 'a' },
    then: [{ write: 'INSERT DATA { :d :name "salt pan" . :e a :Book ; :name "salt songs" }', finds: { books: 'a e' } }],
  },
];

async function expectToFind(repository, finds) {
  const found = {};
  for (const id of Object.keys(finds)) {
    const search = `?s search:matches [ search:query "salt" ; search:indexid :${id} ]`;
    const rows = await rowsOf(repository, `SELECT ?s { ${search} } ORDER BY ?s`);
    found[id] = rows.map(({ s }) => s.slice(1)).join(' ');
  }
  expect(found).toEqual(finds);
}

describe('before and after a reindex', () => {
  for (const { name, nodes, data, finds, then = [] } of cases) {
    const model = `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join(', ')} ] .`;
    testOnEveryStore(name, { model, data }, async (repository) => {
      for (const step of [{ finds }, ...then]) {
        if (step.write) await update(repository, step.write);
        await expectToFind(repository, step.finds);
        await repository.reindex();
        await expectToFind(repository, step.finds);
      }
    });
  }
});
