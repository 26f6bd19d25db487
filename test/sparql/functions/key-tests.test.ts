import { expect, test } from 'vitest';
import { termKey } from '../../../src/rdf/term-key.js';
import { literal, namedNode } from '../../../src/rdf/terms.js';
import { keyTestOf } from '../../../src/sparql/functions/columns/key-tests.js';
import { expression, scopeWith } from './evaluate.js';

function outcomeOf(search, term) {
  const { read, test } = keyTestOf(expression(search), scopeWith());
  const text = read(termKey(term));
  return text === undefined ? undefined : test(text);
}

test.each([
  { text: literal('A (B]. C', 'en'), search: 'CONTAINS(LCASE(?a), "(b].")', expected: true },
  { text: literal('Abc'), search: 'CONTAINS(LCASE(?a), "A")', expected: false },
  { text: literal('Abc'), search: 'STRSTARTS(LCASE(?a), "bc")', expected: false },
  { text: namedNode('x:A'), search: 'STRENDS(LCASE(STR(?a)), ":a")', expected: true },
  { text: namedNode('x:A'), search: 'CONTAINS(LCASE(?a), "z")', expected: undefined },
  { text: literal('Abc', 'de-CH'), search: 'LANGMATCHES(LANG(?a), "DE")', expected: true },
  { text: literal('Abc', 'de-CH'), search: 'LANG(?a) = "de"', expected: false },
  { text: literal('Abc', 'de'), search: 'REGEX(?a, "^a", "i")', expected: true },
])('$search of $text.value is $expected', ({ text, search, expected }) => {
  expect(outcomeOf(search, text)).toBe(expected);
});

test('every character whose lower case has an ASCII letter is found by that letter', () => {
  const characters = Array.from({ length: 0x20000 }, (_, offset) => String.fromCodePoint(0x80 + offset));
  const special = characters.filter((character) => /[a-z]/.test(character.toLowerCase()));
  expect(special).not.toEqual([]);
  for (const character of special) {
    expect(outcomeOf(`CONTAINS(LCASE(?a), "${character.toLowerCase()[0]}")`, literal(character))).toBe(true);
  }
});
