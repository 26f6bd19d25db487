import { describe, expect } from 'vitest';
import { rowsOf, testOnEveryStore, update } from '../../support/repository.js';

const text = (id, more = '') => `[ mdlc:type mdlc:luceneNode ; search:indexid :${id} ; ${more} ]`;
const filtered = (filter, node) =>
  `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter} ; mdlc:paramLink ${node} ]`;
const byPredicate = (predicates, more = '') =>
  `[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ${predicates} ; ${more} ]`;
const byLanguage = (tags, more = '') => `[ mdlc:type mdlc:languageFilter ; mdlc:languageFilterLang ${tags} ; ${more} ]`;
const forTextSearch = (more = '') => `[ mdlc:type mdlc:typeFilterLuceneExp ; ${more} ]`;
const forGeo = (more = '') => `[ mdlc:type mdlc:typeFilterLuceneGeoExp ; ${more} ]`;

const NO_ID = 'a search without an id';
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
  {
    name: 'a reindex query follows a write to another subject',
    nodes: [text('current', 'mdlc:luceneReindexQuery "SELECT * { ?s ?p ?o MINUS { ?s :in [ :retired true ] } }"')],
    data: ':a :name "salt" ; :in :old . :b :name "salt" ; :in :new .',
    finds: { current: 'a b' },
    then: [
      { write: 'INSERT DATA { GRAPH :g { :old :retired true } }', finds: { current: 'b' } },
      { write: 'CLEAR GRAPH :g', finds: { current: 'a b' } },
    ],
  },
  {
    name: 'an index of one graph follows COPY, MOVE and ADD',
    nodes: [text('live', 'mdlc:luceneReindexQuery "SELECT * { VALUES ?c { :live } GRAPH ?c { ?s ?p ?o } }"')],
    data: ':a :name "salt" . :draft { :b :name "salt" }',
    finds: { live: '' },
    then: [
      { write: 'ADD DEFAULT TO :live', finds: { live: 'a' } },
      { write: 'COPY :draft TO :live', finds: { live: 'b' } },
      { write: 'MOVE :live TO :archive', finds: { live: '' } },
    ],
  },
  {
    name: 'a search sees the earlier operations of its own request',
    nodes: [PEOPLE_AND_PLACES],
    data: ':a :name "Salt" . :b a :Person ; :name "Salt" .',
    finds: { people: 'b', places: '' },
    then: [
      {
        write: `DELETE DATA { :b a :Person } ; INSERT DATA { :a a :Person } ;
          INSERT { ?s a :Town } WHERE { ?s search:matches [ search:query "salt" ; search:indexid :people ] }`,
        finds: { people: 'a', places: 'a' },
      },
    ],
  },
  {
    name: 'a template is expanded in a parameter',
    variables: '[ mdlc:paramKey "tongue" ; mdlc:paramValue "it" ]',
    nodes: [text('chosen', 'mdlc:luceneLang "${tongue}"^^mdlc:parsedString')],
    data: IN_LANGUAGES,
    finds: { chosen: 'it' },
  },
  {
    name: 'an index answers only to its own id',
    nodes: [text('main')],
    data: ':a :name "salt" .',
    finds: { main: 'a', other: '', [NO_ID]: '' },
  },
  { name: 'a model without a node has no index', nodes: [], data: ':a :name "salt" .', finds: { [NO_ID]: '' } },
];

async function expectToFind(repository, finds) {
  const found = {};
  for (const id of Object.keys(finds)) {
    const search = `?s search:matches [ search:query "salt" ; ${id === NO_ID ? '' : `search:indexid :${id}`} ]`;
    const rows = await rowsOf(repository, `SELECT ?s { ${search} } ORDER BY ?s`);
    found[id] = rows.map(({ s }) => s.slice(1)).join(' ');
  }
  expect(found).toEqual(finds);
}

describe('before and after a reindex', () => {
  for (const { name, variables, nodes, data, finds, then = [] } of cases) {
    const model = [
      'mdlc:main mdlc:timeoutQuery 60 .',
      variables ? `mdlc:main mdlc:parsedStringParam ${variables} .` : '',
      nodes.length > 0 ? `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join(', ')} ] .` : '',
    ].join('\n');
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
