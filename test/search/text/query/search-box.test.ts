import { expect, test } from 'vitest';
import { rounds, seededRandom } from '../../../support/random.js';
import { openRepository, rowsOf } from '../../../support/repository.js';
import { linesOf, textModel } from '../helpers.js';

const SYNTAXES = ['plain', 'typeahead'];
const FRUIT = ':a :name "red apple" . :b :name "red <i>apricot</i>" . :c :name "green apple" .';

function search(text, syntax, more = '') {
  return `SELECT ?s { ?s search:matches [ search:query ${JSON.stringify(text)} ; search:syntax "${syntax}" ; ${more} ] }`;
}

test.each([
  ['typeahead', 'red ap', [':a', ':b']],
  ['typeahead', 'apple r', [':a']],
  ['typeahead', 're apple', []],
  ['plain', '(apple AND "', [':a', ':c']],
  ['plain', 'green -apricot', [':b', ':c']],
  ['plain', 'app*', []],
  ['plain', '*', []],
  ['typeahead', '', []],
  ['typeahead', ' ', []],
])('%s: %j', async (syntax, text, expected) => {
  expect(await linesOf(await openRepository({ data: FRUIT }), search(text, syntax))).toEqual(expected);
});

const NODES = ['mdlc:analyzer "standard"', 'mdlc:analyzer "auto"', 'mdlc:engine mdlc:flexSearchEngine'];

test.each(NODES)('%s: an equal literal comes first, then one in another case', async (node) => {
  const long = 'a long label that goes on well past the head of its key';
  const repository = await openRepository({
    model: textModel(node),
    data: `:often :name "Tax tax tax"@en . :similar :name "TAX"@en .
      :equal :name "Tax"@en ; :note "${'filler '.repeat(200)}" .
      :longer :name "${long} too" . :long :name "${long}" ; :note "${'filler '.repeat(200)}" .
      :c :name "C" . :cpp :name "C++" .`,
  });
  for (const syntax of SYNTAXES) {
    const top = async (text, limit) => {
      const ordered = `${search(text, syntax, 'search:score ?score')} ORDER BY DESC(?score) LIMIT ${limit}`;
      const rows = await rowsOf(repository, ordered);
      expect(await rowsOf(repository, search(text, syntax, `search:numDocs ${limit}`))).toEqual(rows);
      return rows.map(({ s }) => s);
    };
    expect(await top(' Tax ', 3)).toEqual([':equal', ':similar', ':often']);
    expect(await top(long, 1)).toEqual([':long']);
    expect(await top('C++', 1)).toEqual([':cpp']);
  }
});

test('typeahead prefers a literal that begins with the text', async () => {
  const repository = await openRepository({ data: ':a :name "income tax" . :b :name "tax law" .' });
  expect(await linesOf(repository, search('ta', 'typeahead', 'search:numDocs 1'))).toEqual([':b']);
});

async function suggestions(node, labels, text) {
  const data = labels.map((label, number) => `:s${number} :name ${label} .`).join('\n');
  const repository = await openRepository({ model: textModel(node), data });
  const rows = await rowsOf(repository, `${search(text, 'typeahead', 'search:score ?score')} ORDER BY DESC(?score)`);
  return rows.map(({ s }) => Number(s.slice(2)));
}

test.each(NODES)('%s: typeahead ranks a subject by its literal that is nearest to being complete', async (node) => {
  const labels = [
    '"Cost inflation"',
    '"Inflation expectations"',
    '"Inflation rate"',
    '"Inflationary price rise", "Inflation"',
  ];
  for (const text of ['infl', 'inflatio']) expect(await suggestions(node, labels, text)).toEqual([3, 2, 1, 0]);
  expect(await suggestions(node, ['"Inflation rate target"', '"Inflation rate"'], 'inflation r')).toEqual([1, 0]);
});

test('typeahead ranks equally the literals of which too many begin with the text to be measured', async () => {
  const codes = Array.from({ length: 10_000 }, (_, number) => `"a${number}"`).join();
  const labels = ['"Cost accounting"', '"Accounting"', '"Account"', codes];
  expect(await suggestions(NODES[0], labels, 'a')).toEqual([1, 2, 3, 0]);
  expect(await suggestions(NODES[0], labels.slice(0, 3), 'a')).toEqual([2, 1, 0]);
});

test.each([
  ['a completion beats a stem that the half-typed word has by chance', 'Oester', ['Ost', 'Österreich'], [1, 0]],
  ['an umlaut may be typed with an e', 'waehr', ['Feste Währung', 'Währung', 'Wald'], [1, 0]],
  ['a typed umlaut beats a shorter literal without it', 'Wäh', ['Wahl', 'Währungsunion', 'Währung'], [2, 1, 0]],
  ['so does one that is typed with an e', 'waeh', ['Wahl', 'Währung'], [1, 0]],
  ['a text without accents prefers neither', 'wah', ['Wahlrecht', 'Währung', 'Wahl'], [2, 1, 0]],
  ['the spelling that was typed comes first', 'poe', ['Pökeln', 'Poetologie'], [1, 0]],
])('German typeahead: %s', async (_, text, labels, expected) => {
  const tagged = labels.map((label) => `"${label}"@de`);
  expect(await suggestions('mdlc:analyzer "de"', tagged, text)).toEqual(expected);
});

test('typeahead does not read an umlaut into the words of other languages', async () => {
  expect(await suggestions('mdlc:analyzer "auto"', ['"poetry"@en', '"policy"@en'], 'poe')).toEqual([0]);
});

test('sub-queries take the syntax of their search, and keep to their property', async () => {
  const repository = await openRepository({ data: ':a :name "pear" . :b :note "pe" .' });
  const text = `SELECT ?s { ?s search:matches [
    search:syntax "typeahead" ; search:query [ search:query "pe" ; search:property :name ] ] }`;
  expect(await linesOf(repository, text)).toEqual([':a']);
});

const PIECES = [...'ab É1 .,:\'’-+*?"\\(~^ß東ターภิษاَـ한🍋\u0301\u0001\u200d', "l'", 'the ', 'AND'];

test.each(['standard', 'folding', 'keyword', 'phonetic', 'auto'])(
  '%s: any text finds the literal that it equals first',
  async (analyzer) => {
    const random = seededRandom(7);
    const randomText = () => random.list(1 + random.below(7), () => random.pick(PIECES)).join('');
    const tidyText = () => randomText().trim().replace(/ +/g, ' ').normalize('NFC');
    const texts = [...new Set(random.list(rounds(10), tidyText))].filter(Boolean);
    const repository = await openRepository({
      model: textModel(`mdlc:analyzer "${analyzer}"`),
      data: texts.map((text, number) => `:s${number} :name ${JSON.stringify(text)}@fr .`).join('\n'),
    });
    for (const [number, text] of texts.entries()) {
      for (const syntax of SYNTAXES) {
        expect(await linesOf(repository, search(text, syntax, 'search:numDocs 1')), text).toEqual([`:s${number}`]);
      }
    }
  },
);

test.each([`"L'eau d'Évian, U.S.A. 3.14"@fr`, '"ภาษาไทยง่ายที่สุด"@th', '"東京タワーの夜景"@ja', '"المكتبات العامة"@ar'])(
  'each typed prefix finds %s',
  async (literal) => {
    const repository = await openRepository({
      model: textModel('mdlc:analyzer "auto"'),
      data: `:a :name ${literal} .`,
    });
    const [, text] = literal.split('"');
    for (let length = 1; length <= text.length; length++) {
      const typed = text.slice(0, length);
      expect(await linesOf(repository, search(typed, 'typeahead')), typed).toEqual([':a']);
    }
  },
);
