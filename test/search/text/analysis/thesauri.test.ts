import { expect, onTestFinished, test } from 'vitest';
import { publicData } from '../../../../bench/public-data.js';
import { openSearchable } from '../../../../bench/searchable.js';
import { tryThesaurus } from '../../../../bench/thesaurus-trials.js';

test.skipIf(!process.env.TRIMARAN_DATA).each([
  ['stw.ttl.gz', 'a German plural or singular finds the other'],
  ['unesco-thesaurus.ttl.gz', 'French without accents finds its concept'],
])('a sample of the labels of %s finds its concepts', { timeout: 120_000 }, async (file, ownTrial) => {
  const repository = await openSearchable(publicData('real', file), 'auto');
  onTestFinished(() => repository.close());
  const outcomes = await tryThesaurus(repository, 199);
  expect(Object.values(outcomes).flatMap(({ failed }) => failed)).toEqual([]);
  expect(outcomes[ownTrial].tried).toBeGreaterThan(5);
});
