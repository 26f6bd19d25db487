import { expect, test } from 'vitest';
import { literal, namedNode } from '../../../src/rdf/terms.js';
import { evaluate, show } from './evaluate.js';

test.each([
  { text: literal('A (B]. C', 'en'), search: 'CONTAINS(LCASE(?a), "(b].")', expected: 'true' },
  { text: literal('Abc'), search: 'CONTAINS(LCASE(?a), "A")', expected: 'false' },
  { text: literal('Abc'), search: 'STRSTARTS(LCASE(?a), "bc")', expected: 'false' },
  { text: namedNode('x:A'), search: 'STRENDS(LCASE(STR(?a)), ":a")', expected: 'true' },
  { text: namedNode('x:A'), search: 'CONTAINS(LCASE(?a), "z")', expected: 'error' },
])('$search of $text.value is $expected', ({ text, search, expected }) => {
  expect(show(evaluate(search, {}, [text]))).toBe(expected);
});

test('every character whose lower case has an ASCII letter is found by that letter', () => {
  const characters = Array.from({ length: 0x20000 }, (_, offset) => String.fromCodePoint(0x80 + offset));
  const special = characters.filter((character) => /[a-z]/.test(character.toLowerCase()));
  expect(special).not.toEqual([]);
  for (const character of special) {
    const search = `CONTAINS(LCASE(?a), "${character.toLowerCase()[0]}")`;
    expect(show(evaluate(search, {}, [literal(character)]))).toBe('true');
  }
});
