import { expect, test } from 'vitest';
import { TimeoutError } from '../../../src/base/errors.js';
import { literal } from '../../../src/rdf/terms.js';
import { backtracker } from '../../../src/sparql/functions/regex/backtracker.js';
import { linearEngine, nativeEngine } from '../../../src/sparql/functions/regex/engines.js';
import { parseRegex } from '../../../src/sparql/functions/regex/parse-regex.js';
import { rounds, seededRandom } from '../../support/random.js';
import { evaluate, show } from './evaluate.js';

const call = (text, strings, scope = {}) =>
  show(
    evaluate(
      text,
      scope,
      strings.map((string) => literal(string)),
    ),
  );
const regex = (text, pattern, flags = '', scope = {}) => call('REGEX(?a, ?b, ?c)', [text, pattern, flags], scope);

test.each([
  ['a dot is a code point', '𠮷野🍜屋', '^.{4}$', '', 'true'],
  ['a dot is no carriage return', '\r', '.', '', 'false'],
  ['s lets a dot be a newline', '\n', '.', 's', 'true'],
  ['$ is the very end', 'a\n', 'a$', '', 'false'],
  ['m anchors at lines', 'a\nb\nc', '^b$', 'm', 'true'],
  ['a last newline starts no line', 'a\n', '^(bc)*$', 'm', 'false'],
  ['i knows all of Unicode', 'ΣΟΦΌΣ', '^σοφός$', 'i', 'true'],
  ['i applies before negation', 'Q', '[^q]', 'i', 'false'],
  ['i leaves categories alone', 'a', '\\p{Lu}', 'i', 'false'],
  ['x keeps the spaces in a class', 'a b', 'a [ ] b', 'x', 'true'],
  ['q takes the pattern as text', 'A.(', 'a.(', 'qi', 'true'],
  ['classes subtract', 'e', '[a-z-[aeiou]]', '', 'false'],
  ['subtractions nest', 'e', '[a-z-[aeiou-[e]]]', '', 'true'],
  ['a hyphen may end a class', '-', '[a-]', '', 'true'],
  ['\\w has letters and symbols, and \\d any digit', 'é+٣', '^\\w\\w\\d$', '', 'true'],
  ['\\w has no underscore', '_', '\\w', '', 'false'],
  ['\\s has no no-break space', '\u00a0', '\\s', '', 'false'],
  ['\\i and \\c are XML names', 'x:a-1', '^\\i\\c*$', '', 'true'],
  ['blocks have names', 'λé', '\\p{IsGreek}\\p{IsLatin-1Supplement}', '', 'true'],
  ['a back-reference repeats a group', 'abAB', '^(ab)\\1$', 'i', 'true'],
  ['a count may be large', 'ab'.repeat(1500), '^(ab){1500}$', '', 'true'],
  ['nested loops do not hang', `${'a'.repeat(5000)}!`, '^(a+)+$', '', 'false'],
  ['loops in a row do not hang', 'a'.repeat(5000), 'a*a*a*a*a*a*b', '', 'false'],
  ['options in a row do not hang', 'a'.repeat(40), `${'a?'.repeat(40)}a{40}`, '', 'true'],
  ['an unknown flag is an error', 'a', 'a', 'g', 'error'],
])('REGEX: %s', (_, text, pattern, flags, expected) => expect(regex(text, pattern, flags)).toBe(expected));

test.each([
  '(',
  'a)',
  '[a',
  '[]',
  '[z-a]',
  '*',
  'a**',
  'a{2,1}',
  '\\',
  '\\1',
  '(?=a)',
  '\\p{IsNowhere}',
  '('.repeat(250),
])('invalid pattern %# is an error', (pattern) => expect(regex('a', pattern)).toBe('error'));

test.each([
  ['escapes a dollar', 'fare 12', '([0-9]+)', '\\$$1', '', '"fare $12"'],
  ['has the whole match as $0', 'a1b2', '\\d', '[$0]', '', '"a[1]b[2]"'],
  ['reads only the digits that name a group', 'a', '(a)', '$12$3', '', '"a2"'],
  ['leaves an unused group empty', 'ab', '(a)|(b)', '[$2]', '', '"[][b]"'],
  ['takes the replacement as text under q', 'a.b', '.', '$', 'q', '"a$b"'],
  ['refuses a lone dollar', 'a', 'a', '$', '', 'error'],
  ['refuses a lone backslash', 'a', 'a', '\\n', '', 'error'],
  ['refuses a pattern that matches nothing', 'a', 'z*', '-', '', 'error'],
])('REPLACE %s', (_, text, pattern, replacement, flags, expected) => {
  expect(call('REPLACE(?a, ?b, ?c, ?d)', [text, pattern, replacement, flags])).toBe(expected);
});

test('runaway backtracking stops at the deadline, or else at its own limit', () => {
  let checks = 0;
  const checkDeadline = () => {
    if (++checks > 5) throw new TimeoutError('too slow');
  };
  expect(() => regex('a'.repeat(60), '(a+)+\\1b', '', { checkDeadline })).toThrow(TimeoutError);
  expect(() => regex('a'.repeat(60), '(a+)+\\1b')).toThrow('too much backtracking');
});

test('the three engines find the same matches', () => {
  const { pick, list } = seededRandom(7);
  const atom = () => pick(['a', 'b', '🍜', '.', '[^a]', '(a|ab)', '(b.)']);
  const piece = () => atom() + pick(['', '', '?', '*', '+', '+?', '{1,2}']);
  const matchesOf = (engine, text) => Array.from(engine.matches(text), (match) => [match.start, match.group(0)]);

  for (let round = 0; round < rounds(200); round++) {
    const pattern = pick(['', '^']) + piece() + atom() + piece() + pick(['', '$', `|${atom()}`]);
    const text = `${list(10, () => pick(['a', 'b', 'B', '🍜', '\n'])).join('')}a`;
    const parsed = parseRegex(pattern, pick(['', 'm', 'is']));
    const expected = matchesOf(nativeEngine(parsed), text);
    for (const create of [linearEngine, backtracker]) {
      const engine = create(parsed, () => {});
      expect(matchesOf(engine, text), `${create.name}: ${pattern}`).toEqual(expected);
      expect(engine.test(text), `${create.name}: ${pattern}`).toBe(expected.length > 0);
    }
  }
});
