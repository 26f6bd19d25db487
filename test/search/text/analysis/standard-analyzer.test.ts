import { expect, test } from 'vitest';
import { wordsOf } from '../../../../src/search/text/analysis/analyzer.js';
import { QLEVER_RULE } from '../../../../src/search/text/analysis/record-words.js';
import { standardAnalyzer } from '../../../../src/search/text/analysis/standard-analyzer.js';
import { SNIPPET_FORMATS, snippetOf } from '../../../../src/search/text/forms/snippet.js';
import { seededRandom } from '../../../support/random.js';

test.each([
  ['splits at hyphens but not apostrophes', "The Quick-Brown fox's den", "the quick brown fox's den"],
  ['keeps abbreviations and numbers whole', 'U.S.A. 3.14 1,000 v2.0 10:30 a:b', 'u.s.a 3.14 1,000 v2.0 10 30 a:b'],
  ['joins by underscores', 'foo_bar wi-fi C++ AT&T __ _x', 'foo_bar wi fi c at t _x'],
  ['splits addresses', 'bob@example.org http://example.org/a?b=c', 'bob example.org http example.org a b c'],
  [
    'lowers each code point alone',
    "Crème BRÛLÉE Straße İstanbul ΟΔΟΣ l'été",
    "crème brûlée straße istanbul οδοσ l'été",
  ],
  ['splits dates', '2024-01-15T10:00:00Z -42 1.5e3 🍋', '2024 01 15t10 00 00z 42 1.5e3 🍋'],
  ['follows each script', '東京タワー ひらがな 한국어 ภาษาไทย', '東 京 タワー ひ ら が な 한국어 ภาษาไทย'],
  ['keeps marks with their letters', 'cafe\u0301.au हिन्दी \u0301', 'cafe\u0301.au हिन्दी'],
  ['keeps an emoji sequence whole', '👩🏽‍🚀🇫🇷🇩🇪🍋🍋', '👩🏽‍🚀 🇫🇷 🇩🇪 🍋 🍋'],
  ['drops half a surrogate pair', 'a\ud800b\udc00', 'a b'],
  ['cuts a long word', 'a'.repeat(300), `${'a'.repeat(255)} ${'a'.repeat(45)}`],
  ['never cuts a surrogate pair', '𐐨'.repeat(130), `${'𐐨'.repeat(128)} 𐐨𐐨`],
])('the standard analyzer %s', (_, text, words) => {
  expect(wordsOf(standardAnalyzer, text).join(' ')).toBe(words);
});

test('lower-casing keeps the offsets of every code point', () => {
  const changed = [];
  for (let codePoint = 0; codePoint < 0x20000; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    if (standardAnalyzer.normalize(character).length !== character.length) changed.push(character);
  }
  expect(changed).toEqual([]);
});

test('a text is said to cover its record keys only if both rules give the same words', () => {
  const random = seededRandom(1);
  const texts = random.list(3000, () => random.list(6, () => random.pick([...`aZ19 .,:;'"_-é`])).join(''));
  const covered = [...texts, 'a'.repeat(256)].filter((text) => standardAnalyzer.coversRecordKeys(text));
  expect(covered.length).toBeGreaterThan(500);
  for (const text of covered) expect(wordsOf(standardAnalyzer, text)).toEqual(QLEVER_RULE.words(text));
});

/** Sixty words of nine letters, so that each piece of a snippet holds about ten. */
const LONG_WORDS = Array.from({ length: 60 }, (_, number) => `word${String(number).padStart(5, '0')}`);

test.each([
  ['keeps only the piece with a hit', [25], [[20, 30]]],
  ['merges neighbouring pieces', [15, 25, 26], [[10, 30]]],
  [
    'puts the better piece first',
    [5, 45, 46],
    [
      [40, 50],
      [0, 10],
    ],
  ],
  [
    'keeps the best two pieces',
    [5, 25, 26, 45, 46, 47],
    [
      [40, 50],
      [20, 30],
    ],
  ],
])('a snippet of a long text %s', (_, positions, pieces) => {
  const marked = LONG_WORDS.map((word, position) => (positions.includes(position) ? `<B>${word}</B>` : word));
  const expected = pieces.map(([start, end]) => (start > 0 ? ' ' : '') + marked.slice(start, end).join(' '));
  const text = { value: LONG_WORDS.join(' '), language: '' };
  expect(snippetOf(text, new Set(positions), standardAnalyzer, SNIPPET_FORMATS.text)).toBe(expected.join('...'));
});
