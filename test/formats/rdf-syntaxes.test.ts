import { expect, test } from 'vitest';
import { syntaxByFileName, syntaxByMediaType, syntaxByName } from '../../src/formats/rdf-syntaxes.js';

test.each([
  { name: 'a short name', find: syntaxByName, key: 'NQ', expected: 'nq' },
  { name: 'a label', find: syntaxByName, key: 'turtle', expected: 'ttl' },
  { name: 'a media type with a charset', find: syntaxByMediaType, key: 'Text/Turtle ; charset=utf-8', expected: 'ttl' },
  { name: 'a gzipped file in upper case', find: syntaxByFileName, key: 'a.nt/B.TRIG.GZ', expected: 'trig' },
  { name: 'nothing for a name that only ends like an extension', find: syntaxByFileName, key: 'print' },
])('finds the syntax of $name', ({ find, key, expected }) => {
  expect(find(key)?.name).toBe(expected);
});
