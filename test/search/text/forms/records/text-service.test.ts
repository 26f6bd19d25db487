import { expect, test } from 'vitest';
import { QueryError } from '../../../../../src/base/errors.js';
import { openRepository, query, rowsOf, testOnEveryStore, update } from '../../../../support/repository.js';
import { linesOf, textModel } from '../../helpers.js';

const NOTES = `
  :n1 :note "Red kites circle the harbour" .
  :n2 :note "The harbour crane is red" .
  :n3 :note "A kite festival, with kittens" .
  :harbourmaster :knows :lighthouse .`;
const HOTELS = ':a :note "Hotel Aurora"@en . :b :note "Hotel Aurora"@en . :c :note "Hotel Aurora"@de .';

const service = (...configurations) =>
  `SERVICE textSearch: { ${configurations.map((body) => `?t textSearch:contains [ ${body} ] .`).join(' ')} }`;
const word = (term) => `textSearch:word "${term}"`;

function subjectsWith(repository, terms) {
  const where = `${service(...terms.split('+').map(word), 'textSearch:entity ?text')} ?s :note ?text`;
  return linesOf(repository, `SELECT ?s { ${where} }`).then((subjects) => subjects.join(' '));
}

/** Each key is the terms of a search, joined by `+`. */
const WORD_RULES = [
  {
    name: 'finds whole words of literals only',
    data: NOTES,
    found: { Harbour: ':n1 :n2', kite: ':n3', the: ':n1 :n2', harb: '', lighthouse: '', 'red kites': '' },
  },
  {
    name: 'needs all its words in one record',
    data: NOTES,
    found: { 'harbour+red': ':n1 :n2', 'crane+re*': ':n2', 'festival+red': '' },
  },
  {
    name: 'takes runs of letters and digits as words',
    data: `:a :note "WELL-known: O'Neill's B52 (draft_7) 3.14" . :b :note "東京タワー" .`,
    found: {
      well: ':a',
      neill: ':a',
      b52: ':a',
      7: ':a',
      14: ':a',
      52: '',
      3.14: '',
      東京タワー: ':b',
      東: '',
      '東*': ':b',
    },
  },
  {
    name: 'gives a row for each distinct word with a prefix',
    data: ':a :note "sand sandal sand sandy" . :b :note "sand sand" .',
    found: { 'sand*': ':a :a :a :b', sand: ':a :b', '*': ':a :a :a :b', 's*d': '' },
  },
  {
    name: 'ignores accents in prefixes but not in words',
    data: ':plain :note "resume" . :accented :note "Résumé" . :greek :note "ΟΔΟΣ" .',
    found: {
      resume: ':plain',
      résumé: ':accented',
      'resu*': ':accented :plain',
      'RÉS*': ':accented :plain',
      οδος: ':greek',
    },
  },
  {
    name: 'skips numbers, booleans and dates',
    data: ':a :note 1984, true, "1984-06-01"^^xsd:date . :b :note "1984"^^:year .',
    found: { 1984: ':b', true: '' },
  },
  {
    name: "takes the words of the node's analyzer if it names one",
    node: 'mdlc:analyzer "standard"',
    data: `:a :note "l'été" .`,
    found: { "l'été": ':a', été: '', "l'e*": ':a' },
  },
];

for (const { name, node, data, found } of WORD_RULES) {
  testOnEveryStore(`textSearch: ${name}`, { model: textModel(node), data }, async (repository) => {
    for (const [terms, expected] of Object.entries(found)) {
      expect(await subjectsWith(repository, terms), terms).toBe(expected);
    }
  });
}

for (const [name, data, text, rows] of [
  [
    'shows a record as its text',
    HOTELS,
    `SELECT * { ${service(word('aurora'))} }`,
    ['"Hotel Aurora"', '"Hotel Aurora"'],
  ],
  [
    'keeps records with equal texts apart',
    HOTELS,
    `SELECT (COUNT(DISTINCT ?t) AS ?n) { ${service(word('aurora'))} ${service(word('hotel'))} }`,
    ['2'],
  ],
  [
    'has the literal as its entity',
    HOTELS,
    `SELECT ?e { ${service(word('aurora'), 'textSearch:entity ?e')} }`,
    ['"Hotel Aurora"@de', '"Hotel Aurora"@en'],
  ],
  [
    'restricts records to a fixed entity',
    HOTELS,
    `SELECT ?n { ${service(word('aurora'), 'textSearch:entity "Hotel Aurora"@de ; textSearch:score ?n')} }`,
    ['1'],
  ],
  ['finds no subject as an entity', HOTELS, `SELECT * { ${service(word('aurora'), 'textSearch:entity :a')} }`, []],
  [
    'binds each completed word with its count',
    ':a :note "Sand sandal sand" .',
    `SELECT ?m ?n { ${service('<word> "san*" ; <prefix-match> ?m ; <score> ?n')} }`,
    ['"sand" 2', '"sandal" 1'],
  ],
  [
    'crosses two text variables',
    NOTES,
    'SELECT (COUNT(*) AS ?n) { SERVICE textSearch: { ?a <contains> [ <word> "red" ] . ?b <contains> [ <word> "kit*" ] } }',
    ['6'],
  ],
]) {
  testOnEveryStore(`textSearch: ${name}`, { data }, async (repository) => {
    expect(await linesOf(repository, text)).toEqual(rows);
  });
}

testOnEveryStore('a literal is a record from its first triple to its last', {}, async (repository) => {
  for (const [change, count] of [
    [`INSERT DATA { :a :note "otter's den" . GRAPH :g { :b :note "otter's den" } }`, 1],
    [`DELETE DATA { :a :note "otter's den" }`, 1],
    ['CLEAR GRAPH :g', 0],
  ]) {
    await update(repository, change);
    expect(await rowsOf(repository, `SELECT * { ${service(word('otter'), word('den'))} }`), change).toHaveLength(count);
  }
});

test('a record that lacks the last word is given up before its prefixes are multiplied out', async () => {
  const repository = await openRepository({ data: ':a :note "a b c d e f g h résumé" .' });
  expect(await subjectsWith(repository, `${'*+'.repeat(20)}resume`)).toBe('');
});

test('textSearch:indexid chooses the index', async () => {
  const repository = await openRepository({ model: textModel('search:indexid :notes'), data: NOTES });
  const chosen = await rowsOf(repository, `SELECT * { ${service(`${word('red')} ; textSearch:indexid :notes`)} }`);
  expect(chosen).toHaveLength(2);
  const unanswered = await query(repository, `SELECT * { ${service(word('red'))} }`);
  expect(await unanswered.toArray()).toEqual([]);
  expect(unanswered.warnings).toEqual([expect.stringContaining('textSearch:indexid to <http://example.org/notes>')]);
});

test.each([
  ['?t <contains> [ <word> "a" ] OPTIONAL { ?t ?p ?o }', 'only triples, not OPTIONAL'],
  ['{ ?t <contains> [ <word> "a" ] }', 'only triples, not a nested group'],
  ['?t <contains> [ ?p "a" ]', 'needs IRIs as predicates'],
  ['?t <contains> [ textSearch:words "a" ]', 'did you mean textSearch:word?'],
  [':t <contains> [ <word> "a" ]', 'variables or blank nodes as subjects'],
  ['?t <contains> "a"', 'a variable after textSearch:contains, not "a"'],
  ['?t <contains> [ <word> "a" ; <score> 1 ]', 'textSearch:score must be a variable'],
  ['?t <contains> [ <word> "a*" ; <prefix-match> "b" ]', 'textSearch:prefix-match must be a variable'],
  ['?t <contains> [ <word> "" ]', 'a literal that is not empty'],
  ['?t <contains> [ <word> ?w ]', 'a literal that is not empty, not ?w'],
  ['?t <contains> [ <word> "a" ], [ <entity> 4 ]', 'textSearch:entity must be a variable, an IRI or a text'],
  ['?t <contains> [ <score> ?n ]', 'but one has neither'],
  ['?t <contains> [ <word> "a" ; <entity> ?e ]', 'but one has both'],
  ['?t <contains> [ <word> "a", "b" ]', 'textSearch:word may be given only once'],
  ['?c <word> "a"', 'needs a triple'],
  ['?t <contains> [ <word> "a" ] . ?c <word> "b"', 'but ?c has 0'],
  ['?t <contains> ?c . ?u <contains> ?c . ?c <word> "a"', 'but ?c has 2'],
  ['?t <contains> [ <word> "a" ; <prefix-match> ?m ]', "only beside a word that ends in '*'"],
  ['?t <contains> [ <entity> ?e ] . ?u <contains> [ <word> "a" ]', 'needs a textSearch:word on the same text variable'],
  ['?t <contains> [ <word> "a" ; <indexid> :x ], [ <word> "b" ; <indexid> :y ]', 'names two indexes'],
])('SERVICE textSearch: { %s } is refused: %s', async (body, problem) => {
  const rows = rowsOf(await openRepository(), `SELECT * { SERVICE textSearch: { ${body} } }`);
  await expect(rows).rejects.toThrow(QueryError);
  await expect(rows).rejects.toThrow(problem);
});
