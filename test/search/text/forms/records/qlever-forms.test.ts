import { expect, test } from 'vitest';
import { openRepository, query, rowsOf, testOnEveryStore, update } from '../../../../support/repository.js';
import { linesOf, textModel } from '../../helpers.js';

const PEOPLE = ':mira a :Person . :tomas a :Person . :oslo a :City ; :motto "A boat for everyone" .';
const RECORDS = [
  ['Mira sailed to Oslo', { mira: 2, oslo: 1 }],
  ['Both mend sail after sail', { mira: 5, tomas: 3 }],
  ['Tomas painted a boat in Oslo', { tomas: 1, oslo: 4, nobody: 7 }],
  ['Mira sails sails sails', { mira: 9 }],
];
const [SAILED, MEND, PAINTED, SAILS] = RECORDS.map(([text]) => `"${text}"`);
const WORDS = RECORDS.flatMap(([text, entities], id) => [
  ...text.split(' ').map((word) => `${word}\t0\t${id}\t1\n`),
  ...Object.entries(entities).map(([name, score]) => `<http://example.org/${name}>\t1\t${id}\t${score}\n`),
]).join('');
const DOCS = RECORDS.map(([text], id) => `${id}\t${text}\n`).join('');
const SAILORS = '?t ql:contains-word "sail*" ; ql:contains-entity ?e';

function loadCorpus(repository, words = WORDS, docs = DOCS) {
  return repository.loadCorpus({ words: { content: words, name: 'w.tsv' }, docs: { content: docs, name: 'd.tsv' } });
}

async function withCorpus(setup = {}) {
  const repository = await openRepository({ data: PEOPLE, ...setup });
  await loadCorpus(repository);
  return repository;
}

test.each([
  ['SELECT ?t { ?t ql:contains-word " Tomas  boat boat" }', [PAINTED]],
  ['SELECT ?t { ?t ql:contains-word "painted everyone" }', []],
  ['SELECT ?e { ?t ql:contains-word "boat" ; ql:contains-entity ?e }', ['"A boat for everyone"', ':oslo', ':tomas']],
  ['SELECT ?t { ?t ql:contains-word "sail*" ; ql:contains-entity :mira, :tomas }', [MEND]],
  [`SELECT ?e (COUNT(?t) AS ?n) { ?e a :Person . ${SAILORS} } GROUP BY ?e`, [':mira 3', ':tomas 1']],
  [
    'SELECT * { SERVICE textSearch: { ?t <contains> [ <word> "PÁINT*" ; <prefix-match> ?m ], [ <entity> ?e ; <score> ?s ] } }',
    [`${PAINTED} "painted" :oslo 4`, `${PAINTED} "painted" :tomas 1`],
  ],
  ['SELECT ?t { ?t ql:contains-word "mira" FILTER NOT EXISTS { ?t ql:contains-word "oslo" } }', [SAILS]],
  [`SELECT ?e ?t { ${SAILORS} } TEXTLIMIT 1`, [`:mira ${SAILS}`, `:oslo ${SAILED}`, `:tomas ${MEND}`]],
  [`SELECT ?t { VALUES ?e { :mira } ${SAILORS} } LIMIT 5 textlimit 2 OFFSET 0`, [MEND, SAILS]],
  [`SELECT ?t { { SELECT * { ${SAILORS} } TEXTLIMIT 0 } }`, []],
  ['SELECT ?t { ?t ql:contains-word "sail*" } TEXTLIMIT 1', [MEND, SAILED, SAILS]],
  [`SELECT ?e SCORE(?t) { ${SAILORS} } GROUP BY ?e ORDER BY DESC(SCORE(?t)) LIMIT 1`, [':mira 22']],
  [`SELECT ?e (SCORE(?t) AS ?n) { ${SAILORS} } GROUP BY ?e HAVING (SCORE(?t) > 2)`, [':mira 22', ':tomas 5']],
  [`SELECT ?e { ${SAILORS} } GROUP BY ?e ORDER BY SCORE(?t) LIMIT 1`, [':oslo']],
  [`SELECT ?e SCORE(?t) { ${SAILORS} } GROUP BY ?e ORDER BY MIN(SCORE(?t)) OFFSET 2`, [':tomas 5']],
  [`SELECT SCORE(?t) (MAX(SCORE(?t)) AS ?best) { ${SAILORS} }`, ['29 12']],
  [`SELECT ?e (COUNT(*) AS ?n) { ${SAILORS} FILTER(SCORE(?t) > 5) } GROUP BY ?e`, [':mira 2']],
  [`SELECT ?e ?t { ?e a :Person OPTIONAL { ${SAILORS} } } TEXTLIMIT 1`, [`:mira ${SAILS}`, `:tomas ${MEND}`]],
  [`SELECT ?e ?f { ${SAILORS}, ?f, :tomas }`, [':mira :mira', ':mira :tomas', ':tomas :mira', ':tomas :tomas']],
  ['SELECT ?t { ?t ql:contains-word "boat" ; ql:contains-entity :mira }', []],
  ['SELECT ?t { ?t ql:contains-word "boat" ; ql:contains-entity :nobody }', []],
  ['SELECT ?t { ?t ql:contains-word "BOAT" }', ['"A boat for everyone"', PAINTED]],
  [`SELECT ?ql_score_word_t_sail { ?t ql:contains-word "Sail" }`, ['2']],
  ['SELECT ?p { :oslo ql:has-predicate ?p }', [':motto', 'rdf:type']],
  ['SELECT ?s { ?s ql:has-predicate :motto }', [':oslo']],
])('%s', async (text, expected) => {
  expect(await linesOf(await withCorpus(), text)).toEqual(expected);
});

test('SELECT * shows the score variables', async () => {
  const where = '?t ql:contains-word "Mira sails*" ; ql:contains-entity ?who, <http://example.org/mira>';
  expect(await rowsOf(await withCorpus(), `SELECT * { ${where} }`)).toEqual([
    {
      t: SAILS,
      ql_score_word_t_mira: '1',
      ql_matchingword_t_sails: '"sails"',
      ql_score_prefix_t_sails: '3',
      who: ':mira',
      ql_score_t_var_who: '9',
      ql_score_t_fixedEntity__60_http_58__47__47_example_46_org_47_mira_62_: '9',
    },
  ]);
});

test.each([
  [`SELECT SCORE(?t) { ${SAILORS} }`, 0],
  [`SELECT ?e SCORE(?t) { ${SAILORS} } GROUP BY ?e`, 0],
  [`SELECT ?e { ${SAILORS} FILTER EXISTS { FILTER(SCORE(?t) > 1) } }`, 0],
  ['SELECT SCORE(?t) { ?t a :Person }', 1],
  [`SELECT SCORE(?t) { { SELECT ?t { ${SAILORS} } } }`, 1],
])('%s warns %i times of a SCORE without its search', async (text, count) => {
  const { warnings } = await query(await withCorpus(), text);
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('SCORE(?t) is unbound')));
});

test('TEXT and SCORE are columns and sort keys', async () => {
  const text = `SELECT ?e TEXT(?t) SCORE(?t) { ${SAILORS} } ORDER BY DESC(SCORE(?t)) LIMIT 2`;
  expect(await rowsOf(await withCorpus(), text)).toEqual([
    { e: ':mira', text_t: SAILS, score_t: '12' },
    { e: ':mira', text_t: MEND, score_t: '7' },
  ]);
});

test.each([
  ['SELECT * { ?t ql:contains-entity ?e }', 'needs a ql:contains-word on ?t'],
  ['SELECT * { ?t ql:contains-word :red }', 'must be a plain string'],
  ['SELECT * { :t ql:contains-word "red" }', 'must be a variable'],
  [`ASK { ${SAILORS} } TEXTLIMIT 1`, 'cannot be used in an ASK'],
  ['SELECT * {} TEXTLIMIT 1 TEXTLIMIT 2', 'only once'],
  ['SELECT * { TEXTLIMIT 1 }', 'belongs at the end'],
  ['SELECT TEXT(?t) { ?t }', 'expected a predicate, but found "}"'],
])('refuses %s', async (text, problem) => {
  await expect(query(await openRepository(), text)).rejects.toThrow(problem);
});

test.each([
  ['tf-idf', 2 * Math.log2(5)],
  ['bm25', (Math.log2(5) * 2 * 2.75) / (2 + 1.75 * (0.25 + (0.75 * 5) / (23 / 5)))],
])('scores by %s over literals and docsfile lines', async (scoring, expected) => {
  const repository = await withCorpus({ model: textModel(`mdlc:textScoring "${scoring}"`) });
  const [row] = await (await query(repository, 'SELECT * { ?t ql:contains-word "sail" }')).toArray();
  expect(Number(row.get('ql_score_word_t_sail').value)).toBeCloseTo(expected, 5);
});

test('ql:has-predicate gives each pair of the active graph once', async () => {
  const repository = await openRepository({ data: ':a :p 1, 2 . :g { :a :p 3 ; :q 4, 5 }' });
  expect(await linesOf(repository, 'SELECT * { ?s ql:has-predicate ?p }')).toEqual([':a :p']);
  const inGraph = await linesOf(repository, 'SELECT * { GRAPH ?g { ?s ql:has-predicate ?p } }');
  expect(inGraph).toEqual([':g :a :p', ':g :a :q']);
  await update(repository, 'DELETE DATA { :a :p 1, 2 } ; INSERT DATA { :a :r 1 }');
  expect(await linesOf(repository, 'SELECT ?p { :a ql:has-predicate ?p }')).toEqual([':r']);
});

testOnEveryStore('a corpus lasts until it is replaced or removed', { quadsPerStep: 3 }, async (repository) => {
  const painters = () => linesOf(repository, 'SELECT ?e { ?t ql:contains-word "painted" ; ql:contains-entity ?e }');
  await loadCorpus(repository);
  expect(await painters()).toEqual([]);
  await update(repository, 'INSERT DATA { :tomas :knows :nobody }');
  await repository.reindex();
  await repository.setModel({ text: '<urn:a> <urn:b> <urn:c> .' });
  expect(await painters()).toEqual([':nobody', ':tomas']);
  expect((await repository.status()).corpus).toMatchObject({ records: 4, wordOccurrences: 19, entityOccurrences: 8 });

  await loadCorpus(repository, 'bees\t0\t1\t1\nbees\t0\t2\t1\nbees\t0\t9\t1', '1\t\r\n2\tBees\tfly');
  const bees = await linesOf(repository, 'SELECT DISTINCT ?t { ?t ql:contains-word "*" }');
  expect(bees).toEqual(['""', '"Bees\\tfly"', '"Bees\\tfly"']);
  expect(await repository.removeCorpus()).toEqual({ removed: true });
  expect((await repository.status()).corpus).toBeUndefined();
});

test('a search reads on through a long corpus', async () => {
  const repository = await openRepository({ data: PEOPLE });
  const ids = Array.from({ length: 1500 }, (_, id) => id);
  const lines = (id) => `bees\t0\t${id}\t1\n<http://example.org/${id % 3 ? 'nobody' : 'mira'}>\t1\t${id}\t${id}\n`;
  await loadCorpus(repository, ids.map(lines).join(''), ids.map((id) => `${id}\t${id}\n`).join(''));
  const text = 'SELECT ?t ?ql_score_t_var_e { ?t ql:contains-word "bees" ; ql:contains-entity ?e }';
  const expected = ids.filter((id) => id % 3 === 0).map((id) => `"${id}" ${id}`);
  expect(await linesOf(repository, text)).toEqual(expected.sort());
});

test('a corpus outlasts the data, and a mention follows its entity', async () => {
  const repository = await withCorpus();
  const menders = () => linesOf(repository, 'SELECT ?e { ?t ql:contains-word "mend" ; ql:contains-entity ?e }');
  await update(repository, 'DELETE WHERE { :mira ?p ?o }');
  expect(await menders()).toEqual([':tomas']);
  await update(repository, 'DROP ALL ; INSERT DATA { GRAPH :g { :oslo :hosts :mira } }');
  expect(await menders()).toEqual([':mira']);
});

test.each([
  ['1\tBees\rfly\n2\tAnts\n', '"Bees\\rfly"'],
  ['\ufeff1\tBees\r\n\r\n2\tAnts', '"Bees"'],
  ['1\tBees\r2\tAnts\r', '"Bees"'],
  ['1\t "Bees" \n', '" \\"Bees\\" "'],
])('the docsfile %j shows %s', async (docs, text) => {
  const repository = await openRepository();
  await loadCorpus(repository, 'bees\t0\t1\t1.9\r\n', docs);
  expect(await linesOf(repository, 'SELECT * { ?t ql:contains-word "bees" }')).toEqual([`${text} 1`]);
});

test.each([
  ['a 0 1 1', '', 'w.tsv:1:1: expected 4 fields'],
  ['', '', 'w.tsv: the wordsfile is empty'],
  ['a\t2\t1\t1', '', 'w.tsv:1:3: the flag must be 0'],
  ['a\t0\t2\t1\n\nb\t0\t1\t1', '', 'w.tsv:3:5: the record id 1 comes after 2'],
  ['a\t0\t1\t-1', '', 'w.tsv:1:7: the score must be a whole number'],
  ['mira\t1\t1\t1', '', 'w.tsv:1:1: an entity must be written as in N-Triples'],
  ['a\t0\t1\t1', '2\ta\n2\tb', 'd.tsv:2:1: the id 2 comes after 2'],
])('the bad corpus %j, %j changes nothing', async (words, docs, problem) => {
  const repository = await withCorpus();
  await expect(loadCorpus(repository, words, docs)).rejects.toThrow(problem);
  expect(await linesOf(repository, 'SELECT ?t { ?t ql:contains-word "mend" }')).toEqual([MEND]);
});
