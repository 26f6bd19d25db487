import { expect, test } from 'vitest';
import { standardAnalyzer } from '../../../../src/search/text/analysis/standard-analyzer.js';
import { parseLucene } from '../../../../src/search/text/query/parse-lucene.js';
import { compileWordRegex } from '../../../../src/search/text/query/word-patterns.js';
import { rounds, seededRandom } from '../../../support/random.js';

/** As an engine applies it: to the words that start with the prefix. */
function matcherOf(text) {
  const { source, prefix } = parseLucene(text, standardAnalyzer, undefined, { allowsLeadingWildcards: true });
  const matches = compileWordRegex(source);
  return (word) => word.startsWith(prefix) && matches(word);
}

test.each([
  ['/a.*&.*z/', 'az abz', 'a z za'],
  ['/a~bc/', 'ac adc abbc', 'abc'],
  ['/@&~(ab.*)/', 'a ba', 'ab abc'],
  ['/a|#/', 'a', '# b'],
  ['/v<1-12>/', 'v1 v9 v12 v007', 'v0 v13 v'],
  ['/<12-08>/', '08 10 12', '8 012 13'],
  ['/"A.b"+/', 'a.b a.ba.b', 'axb'],
  ['/[^A-C\\d]\\W/', 'dé 🍋-', 'aé 1é dd'],
  ['/ab+?/', 'a abb', 'b'],
  ['/a{2}b{1,}c{0,1}/', 'aab aabbc', 'ab aac aabcc'],
  ['/^a$/', '^a$', 'a'],
  ['*ar?', 'art start', 'ar arts'],
  ['a\\&b?', 'a&bc', 'a'],
])('%s matches %s, and not %s', (text, matched, unmatched) => {
  expect(`${matched} ${unmatched}`.split(' ').filter(matcherOf(text)).join(' ')).toBe(matched);
});

test('an interval has exactly its numbers', () => {
  const random = seededRandom(3);
  const numbers = Array.from({ length: 1300 }, (_, number) => number);
  for (let round = 0; round < rounds(8); round++) {
    const low = random.below(150);
    const high = low + random.below(1100);
    const matches = matcherOf(`/<${low}-${high}>/`);
    expect(numbers.filter((number) => matches(String(number)))).toEqual(numbers.slice(low, high + 1));
  }
});

/** A pattern, with a test by the definition of its operator. */
function randomPattern(random, depth) {
  if (depth === 0) {
    const source = random.pick(['a', 'b', '.', '[^a]', 'a*', 'b?', '()']);
    return { source, has: (word) => new RegExp(`^${source}$`).test(word) };
  }
  const [left, right] = random.list(2, () => randomPattern(random, random.below(depth)));
  const splits = (word, from, head, tail) =>
    [...Array(word.length + 1).keys()].slice(from).some((at) => head(word.slice(0, at)) && tail(word.slice(at)));
  const star = (word) => word === '' || splits(word, 1, left.has, star);
  return random.pick([
    { source: `(${left.source}|${right.source})`, has: (word) => left.has(word) || right.has(word) },
    { source: `(${left.source}&${right.source})`, has: (word) => left.has(word) && right.has(word) },
    { source: left.source + right.source, has: (word) => splits(word, 0, left.has, right.has) },
    { source: `~(${left.source})`, has: (word) => !left.has(word) },
    { source: `(${left.source})*`, has: star },
    { source: `(${left.source}){2}`, has: (word) => splits(word, 0, left.has, left.has) },
  ]);
}

test('random patterns match what their operators define', () => {
  const random = seededRandom(4);
  for (let round = 0; round < rounds(100); round++) {
    const { source, has } = randomPattern(random, 4);
    const words = random.list(12, () => random.list(random.below(5), () => random.pick(['a', 'b'])).join(''));
    expect(words.filter(matcherOf(`/${source}/`)), source).toEqual(words.filter(has));
  }
});

test('a pattern that would make a matcher backtrack for ever is answered', () => {
  expect(matcherOf('/(a*)*(a|aa)+b/')('a'.repeat(255))).toBe(false);
});

test('the longest patterns do not overflow the stack', () => {
  expect(matcherOf(`/${'('.repeat(499)}a${')'.repeat(499)}/`)('a')).toBe(true);
  expect(matcherOf(`/a${'?'.repeat(999)}/`)('a')).toBe(true);
});

test('a pattern with too many states is refused', () => {
  const random = seededRandom(5);
  const words = random.list(2000, () => random.list(200, () => random.pick(['a', 'b'])).join(''));
  expect(() => words.filter(matcherOf('/.*a.{100}/'))).toThrow('too complex');
});
