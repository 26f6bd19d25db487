import { expect, test } from 'vitest';
import { QueryError } from '../../../../src/base/errors.js';
import { standardAnalyzer } from '../../../../src/search/text/analysis/standard-analyzer.js';
import { parseLucene } from '../../../../src/search/text/query/parse-lucene.js';
import { rounds, seededRandom } from '../../../support/random.js';

const parse = (text) => parseLucene(text, standardAnalyzer);

function print(query) {
  const field = query.field === undefined ? '' : `${query.field}=`;
  const signed = (sign, clauses) => clauses.map((clause) => sign + print(clause));
  const printEnd = (end) => (end ? `${end.inclusive ? 'with' : 'without'} ${end.word}` : 'open');
  const printers = {
    word: () => query.word,
    phrase: () => `"${query.words.join(' ')}"~${query.slop}`,
    fuzzy: () => `${query.word}~${query.edits}`,
    prefix: () => `${query.prefix}*`,
    regex: () => `${query.prefix}/${query.source}/`,
    range: () => `[${printEnd(query.lower)}, ${printEnd(query.upper)}]`,
    everything: () => 'all',
    boost: () => `${print(query.query)}^${query.factor}`,
    boolean: () =>
      `(${[...signed('+', query.required), ...signed('', query.optional), ...signed('-', query.prohibited)].join(' ')})`,
  };
  return field + printers[query.kind]();
}

test.each([
  ['', '()'],
  ['a B OR c || d', '(a b c d)'],
  ['+a -b !c NOT d', '(+a -b -c -d)'],
  ['a - b + c', '(a b c)'],
  ['a OR b AND c', '(+b +c a)'],
  ['a && b OR c', '(+a +b c)'],
  ['-a AND b', '(+b -a)'],
  ['a AND NOT b', '(+a -b)'],
  ['a AND (NOT b)', '(+a +(-b))'],
  ['a and ANDY NOTE', '(a and andy note)'],
  ['+wi-fi 東京', '(+(wi fi) (東 京))'],
  ['a AND ...', 'a'],
  ['"A b" "a-b"~2 "c*" ""', '("a b"~0 "a b"~2 c)'],
  ['FO* f?o f*o.x', '(fo* f/f.o/ f/f.*o\\.x/)'],
  ['fo\\* a\\*b*', '(fo a*b*)'],
  ['Foo~ foo~1 foo~7 apple~0.8 foo~0', '(foo~2 foo~1 foo~2 apple~1 foo~0)'],
  ['[A TO c} {* TO "c d"]', '([with a, without c] [open, with c d])'],
  ['/FOO?.*/ /a|b/ /\\D^/', '(fo/foo?.*/ /a|b/ /\\D^/)'],
  ['a^2 (a b)^0.5 a~1^3 a^3~1', '(a^2 (a b)^0.5 a~1^3 a~1^3)'],
  ['http\\:\\/\\/x\\/p:a f:(b text:c)', '(http://x/p=a (f=b c))'],
  ['uri:"http://x/A b" context:Http* id:[A TO B]', '(uri=http://x/A b context=Http* id=[with A, with B])'],
  ['*:* -a', '(all -a)'],
  ['caf\\u00e9', 'café'],
])('%j is read as %s', (text, expected) => {
  expect(print(parse(text))).toBe(expected);
});

test.each([
  ['(a', "position 3: expected ')', but found the end"],
  ['a)', "position 2: this ')' closes nothing"],
  ['b "a', 'position 3: this quotation mark is never closed'],
  ['🍋 a]', "position 4: expected a word, a phrase or a group, but found ']'"],
  ['a/b', 'position 2: this regular expression is never closed'],
  ['a AND', 'position 6: expected a word'],
  ['AND a', "position 1: expected a word, a phrase or a group, but found 'AND'"],
  ['a^', "position 3: expected a number after '^'"],
  ['a\\', 'position 2: this backslash has nothing to escape'],
  ['foo~1.5', "position 1: '~1.5' is neither"],
  ['*', "position 1: a word cannot start with '*'"],
  ['a ?b', "position 3: a word cannot start with '?'"],
  ['  ', 'position 3: expected a word'],
  ['[a c]', "position 4: expected TO, but found 'c'"],
  ['a /(b/', "position 6: expected ')' in the regular expression"],
  ['/a{x}/', 'position 4: expected a count'],
  ['/<1-x>/', 'position 3: expected an interval'],
  ['/[z-a]/', 'position 3: this range of characters ends before it starts'],
  ['/a&/', 'position 4: expected a character'],
  [`/${'('.repeat(1001)}/`, 'the limit searchPatternLength is 1,000 characters'],
  ['uri:x~', "position 5: the field 'uri' has no fuzzy search"],
])('%j is refused: %s', (text, problem) => {
  expect(() => parse(text)).toThrow(QueryError);
  expect(() => parse(text)).toThrow(problem);
});

test('deep nesting is refused before the stack overflows', () => {
  expect(() => parse('('.repeat(50_000))).toThrow('the limit searchNesting is 200');
});

test('any text is either read or refused with a position', () => {
  const random = seededRandom(2);
  const pieces = [...'ab1 +-!():^[]"{}~*?\\/|&@<>#İ🍋', ' AND ', ' TO ', 'NOT ', '\ud800'];
  for (let round = 0; round < rounds(1000); round++) {
    try {
      parse(random.list(1 + random.below(8), () => random.pick(pieces)).join(''));
    } catch (error) {
      expect(error.message).toMatch(/^in the search text .* at position \d+: /);
    }
  }
});
