import { describe, expect, test } from 'vitest';
import { compileModel } from '../../src/model/compile-model.js';
import { schemaFaults } from '../../src/model/compiler/schema-faults.js';
import { chooseIndex, describeMissingIndex, indexChoice } from '../../src/model/index-choice.js';
import { EVERY_TRIPLE } from '../../src/model/triple-filter.js';
import { MDLC_NAMESPACE } from '../../src/model/vocabulary.js';
import { namedNode } from '../../src/rdf/terms.js';
import { rounds, seededRandom } from '../support/random.js';
import { compile, EX, filtered, index, linked, main, predicates, sampleKind } from './sample-kind.js';

const firstIndex = (text, location) => compile(text, location).indexes[0];
const TEXT_SEARCH = '[ mdlc:type mdlc:typeFilterLuceneExp ]';

test('an empty model has the default settings, and a warning that it has no index', () => {
  expect(compile('')).toMatchObject({
    settings: {
      serverPort: undefined,
      timeoutQuery: 300,
      timeoutUpdate: 300,
      unionDefaultGraph: false,
      voidInDefaultGraph: false,
      options: [],
    },
    root: undefined,
    indexes: [],
    warnings: [{ file: 'm.ttl', cause: expect.stringContaining('the store has no index') }],
  });
});

test('settings see every variable, and a later entry replaces an earlier one', () => {
  const { settings } = compile(`mdlc:main mdlc:serverPort "\${port}"^^mdlc:parsedString ;
    mdlc:timeoutQuery 0 ; mdlc:timeoutUpdate "7"^^<http://www.w3.org/2001/XMLSchema#int> ;
    mdlc:unionDefaultGraph true ; mdlc:option mdlc:debugShowPlan ; mdlc:storageMode mdlc:memoryStoreStorage ;
    mdlc:parsedStringParam [ mdlc:paramKey "port" ; mdlc:paramValue "80" ] ,
      [ mdlc:paramKey "port" ; mdlc:paramValue "\${port}81"^^mdlc:parsedString ] .`);
  const options = [`${MDLC_NAMESPACE}debugShowPlan`];
  expect(settings).toEqual({
    serverPort: 8081,
    timeoutQuery: 0,
    timeoutUpdate: 7,
    unionDefaultGraph: true,
    voidInDefaultGraph: false,
    storageMode: `${MDLC_NAMESPACE}memoryStoreStorage`,
    options,
  });
});

test('a kind gets typed values in document order, each once', () => {
  const model = compile(
    main(
      index(`ex:size 3 ; ex:flag false ; ex:word "b", "a"@en, 7, "b" ; ex:note "ignored" ;
    ex:param [ mdlc:paramKey "k" ; mdlc:paramValue "\${hdt.location}"^^mdlc:parsedString ]`),
    ),
  );
  const params = [{ key: 'k', value: '/data/hdt-store/index_dev.hdt' }];
  expect(model.indexes[0].settings).toEqual({
    size: 3,
    flag: false,
    words: ['b', 'a', '7'],
    params,
    isFiltered: false,
  });
  expect(model.warnings).toEqual([]);
});

test('only templates are expanded, and in one pass', () => {
  const { settings } = firstIndex(`mdlc:main mdlc:parsedStringParam [ mdlc:paramKey "a" ; mdlc:paramValue "\${b}$&" ] .
    ${main(index('ex:word "${a}" , "${a}${}"^^mdlc:parsedString'))}`);
  expect(settings.words).toEqual(['${a}', '${b}$&${}']);
});

test('a byte order mark and CRLF change neither places nor meaning', () => {
  const text = `@prefix ex: <${EX}> . mdlc:main mdlc:odd 1 .\n${main(index('ex:word """a\nb"""'))}\n`;
  const read = (text) => ({ ...compileModel({ text }, { kinds: [sampleKind], schemaFaults }), source: undefined });
  expect(read(`\uFEFF${text.replaceAll('\n', '\r\n')}`)).toEqual(read(text));
});

test('indexes are named by id, directory, node or place', () => {
  const nodes = [
    index('search:indexid ex:a ; mdlc:dirLocation "a"'),
    index('mdlc:dirLocation "b"'),
    'ex:c',
    `\n${index()}`,
  ];
  const { indexes } = compile(`${main(linked(...nodes))} ex:c mdlc:type ex:index .`);
  expect(indexes.map(({ name }) => name)).toEqual([`${EX}a`, 'b', 'ex:c', 'ex:index at 3:1']);
});

describe('admits', () => {
  test('has a branch of a multi-filter and the filters above it', () => {
    const branches = ['A', 'B'].map((type) => `[ mdlc:typeFilterObject ex:${type} ; mdlc:node ${index()} ]`);
    const multi = `[ mdlc:type mdlc:multiFilterNode ; mdlc:typeFilterPredicate ex:is ; mdlc:node ${branches} ]`;
    const languages = '[ mdlc:type mdlc:languageFilter ; mdlc:languageFilterLang "FR", "en" ]';
    expect(compile(main(filtered(languages, multi))).indexes[1].admits).toEqual({
      kind: 'all',
      filters: [
        { kind: 'language', languages: ['en', 'fr'], untagged: false },
        { kind: 'type', predicate: `${EX}is`, types: [namedNode(`${EX}B`)], passesTyping: false },
      ],
    });
  });

  test('is every triple under an expression filter, or an Or of one', () => {
    const { admits, settings } = firstIndex(main(filtered(predicates('ex:p', `mdlc:paramFilterOr ${TEXT_SEARCH}`))));
    expect(admits).toEqual(EVERY_TRIPLE);
    expect(settings.isFiltered).toBe(false);
  });

  test('and query routing agree with random formulas', () => {
    const random = seededRandom(1);
    for (let round = 0; round < rounds(40); round++) {
      const [outer, inner] = [randomFilter(random, 3), randomFilter(random, 2)];
      const model = compile(main(filtered(outer.text, filtered(inner.text))));
      for (const triple of TRIPLES) {
        expect(passes(model.indexes[0].admits, triple)).toBe(outer.passes({ triple }) && inner.passes({ triple }));
      }
      for (const query of QUERIES) {
        const isReached = indexChoice(model, sampleKind).reachedBy(query).length === 1;
        expect(isReached).toBe(outer.passes({ query }) && inner.passes({ query }));
      }
    }
  });
});

const TRIPLES = ['p', 'q', 'r'].flatMap((predicate) => ['en', 'fr'].map((language) => ({ predicate, language })));
const QUERIES = [false, true].flatMap((hasTextSearch) =>
  [false, true].map((hasGeoFunction) => ({ hasTextSearch, hasGeoFunction })),
);
const OWN_TESTS = [
  ...[['p'], ['q'], ['p', 'r']].map((names) => [
    `mdlc:predicateFilter ; mdlc:typeFilterPredicate ${names.map((name) => `ex:${name}`)}`,
    ({ triple }) => !triple || names.includes(triple.predicate),
  ]),
  ['mdlc:languageFilter ; mdlc:languageFilterLang "en"', ({ triple }) => !triple || triple.language === 'en'],
  ['mdlc:typeFilterLuceneExp', ({ query }) => !query || query.hasTextSearch],
  ['mdlc:typeFilterLuceneGeoExp', ({ query }) => !query || query.hasGeoFunction],
];

function randomFilter(random, depth) {
  const [own, passesOwn] = random.pick(OWN_TESTS);
  const operands = () => random.list(random.below(depth), () => randomFilter(random, depth - 1));
  const [ands, ors] = [operands(), operands()];
  const written = (keyword, filters) => filters.map(({ text }) => `; mdlc:paramFilter${keyword} ${text}`).join(' ');
  return {
    text: `[ mdlc:type ${own} ${written('Or', ors)} ${written('And', ands)} ]`,
    passes: (input) =>
      (passesOwn(input) && ands.every((and) => and.passes(input))) || ors.some((or) => or.passes(input)),
  };
}

function passes(filter, triple) {
  if (filter.kind === 'predicate') return filter.predicates.includes(EX + triple.predicate);
  if (filter.kind === 'language') return filter.languages.includes(triple.language);
  return filter.filters[filter.kind === 'all' ? 'every' : 'some']((operand) => passes(operand, triple));
}

describe('sectionName', () => {
  const withQuery = (query) => main(index(`ex:query """${query}"""`));
  const query = withQuery('SELECT * { ?s ?p ?o ; a my:A }');

  test.each([
    ['the id', main(index('search:indexid ex:a')), main(index())],
    ['a setting that is not of the contents', main(index('ex:size 1')), main(index('ex:size 2'))],
    ['the label of a node', `${main('_:a')} _:a mdlc:type ex:index .`, main(linked(index()))],
    ['an expression filter', main(filtered(TEXT_SEARCH)), main(index())],
    [
      'how a filter is written',
      main(filtered(predicates('ex:p, ex:q'))),
      main(filtered(predicates('ex:q', `mdlc:paramFilterOr ${predicates('ex:p')}`))),
    ],
    [
      'the layout of a query',
      withQuery('SELECT*{?s ?p ?o;ex:p _:a}'),
      withQuery(`select * {\n ?s ?p ?o . # note\n ?s <${EX}p> _:b }`),
    ],
    ['the case of keywords', withQuery('SELECT REDUCED * { ?s ?p ?o }'), withQuery('select reduced * { ?s ?p ?o }')],
  ])('ignores %s', (_, left, right) => {
    expect(firstIndex(left).sectionName).toMatch(/^index:[0-9a-f]{32}$/);
    expect(firstIndex(left).sectionName).toBe(firstIndex(right).sectionName);
  });

  test('survives a moved directory', () => {
    const text = main(index('mdlc:dirLocation "${locationNative}a"^^mdlc:parsedString'));
    const [before, after] = [firstIndex(text, '/old'), firstIndex(text, '/new/')];
    expect([before.directory, after.directory]).toEqual(['/old/native-store/a', '/new/native-store/a']);
    expect(after.sectionName).toBe(before.sectionName);
  });

  test.each([
    ['the contents', main(index('ex:word "a"')), main(index('ex:word "b"'))],
    ['a filter', main(filtered(predicates('ex:p'))), main(filtered(predicates('ex:q')))],
    ['a prefix that a query uses', `@prefix my: <urn:a:> . ${query}`, `@prefix my: <urn:b:> . ${query}`],
    [
      'a string that looks like a blank node',
      withQuery("SELECT * { ?s ?p ?o, '_:a' }"),
      withQuery("SELECT * { ?s ?p ?o, '_:b' }"),
    ],
  ])('follows %s', (_, left, right) => {
    expect(firstIndex(left).sectionName).not.toBe(firstIndex(right).sectionName);
  });
});

describe('choosing an index', () => {
  const { indexes } = compile(main(linked(index(), index('search:indexid ex:a'), index('search:indexid ex:b'))));

  test('goes by the id, or by the lack of one', () => {
    expect(chooseIndex(indexes, `${EX}b`)).toBe(indexes[2]);
    expect(chooseIndex(indexes, undefined)).toBe(indexes[0]);
    expect(chooseIndex(indexes, `${EX}c`)).toBeUndefined();
    expect(chooseIndex(indexes.slice(1), undefined)).toBeUndefined();
  });

  test.each([
    ['there is none', [], undefined, 'the model has no text index, so'],
    ['all have ids', indexes.slice(1), undefined, `set search:indexid to one of <${EX}a>, <${EX}b>`],
    ['the id is unknown', indexes.slice(0, 2), `${EX}c`, `to <${EX}a>, or leave search:indexid out`],
    ['a filter stops the query', indexes, `${EX}a`, 'do not let this query through'],
  ])('explains a miss when %s', (_, all, id, explanation) => {
    expect(describeMissingIndex(all, id)).toContain(explanation);
  });
});
