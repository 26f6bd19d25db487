import { expect, test } from 'vitest';
import { expectClientToWork, isMissing, run } from './support.js';

test('events.js follows labels and a search', async () => {
  const lines = await run(process.execPath, 'events.js');
  expect(lines.filter((line) => /^[+-]/.test(line))).toEqual(['+ Apple', '- Apple', '+ Pear']);
  expect(lines.filter((line) => line.startsWith('found'))).toEqual(['found: []', 'found: [urn:fruit:1]']);
});

test.skipIf(isMissing('python3'))('http_calls.py uploads, updates, queries and searches with a token', () =>
  expectClientToWork('python3', 'http_calls.py', ['Boskoop apple', 'Williams pear', 'found urn:fruit:1']),
);
