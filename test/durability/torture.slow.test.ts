import { expect, test } from 'vitest';
import { rounds } from '../support/random.js';
import { scratchDirectory } from '../support/scratch.js';
import { torture } from './torture/torture.js';

test('a server that is killed while it writes loses nothing and applies nothing by half', async () => {
  const counts = Object.values(await torture({ location: scratchDirectory(), kills: rounds(1), seed: 1 }));
  expect(counts.some(({ acknowledged }) => acknowledged > 0)).toBe(true);
  expect(counts.some(({ cutAndMade, cutAndNotMade }) => cutAndMade + cutAndNotMade > 0)).toBe(true);
});
