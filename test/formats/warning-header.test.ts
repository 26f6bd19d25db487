import { expect, test } from 'vitest';
import { decodeWarnings, encodeWarnings } from '../../src/formats/warning-header.js';

test('a warning stays one printable header value, and is read back whole', () => {
  const warning = 'line\r\nbreak, 100%41 東京 😀';
  const [value] = encodeWarnings([warning]);
  expect(value).toMatch(/^[ -~]+$/);
  expect(decodeWarnings(`${value}, another`)).toEqual([warning, 'another']);
  expect(encodeWarnings(Array(500).fill('東'.repeat(5000))).join('').length).toBeLessThan(3500);
});
