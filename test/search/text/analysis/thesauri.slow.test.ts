import { expect, onTestFinished, test } from 'vitest';
import { unzippedData } from '../../../../bench/data/public-data.js';
import { openSearchable } from '../../../../bench/relevance/searchable.js';
import { GERMAN_NOUNS, tryThesaurus } from '../../../../bench/relevance/thesaurus-trials.js';

const NOUN_LABEL = new RegExp(`"(?:${GERMAN_NOUNS.flat().join('|')})"@de`);

/** Both files have a paragraph for each subject, after one of prefixes. Indexing them whole is for the benchmark. */
function excerptOf(turtle) {
  const paragraphs = turtle.split(/(?<= \.)\n\n/);
  return paragraphs.filter((paragraph, place) => place % 25 === 0 || NOUN_LABEL.test(paragraph)).join('\n');
}

test.skipIf(!process.env.TRIMARAN_DATA).each([
  ['stw.ttl.gz', 'a German plural or singular finds the other'],
  ['unesco-thesaurus.ttl.gz', 'French without accents finds its concept'],
])('a sample of the labels of %s finds its concepts', { timeout: 30_000 }, async (file, ownTrial) => {
  const repository = await openSearchable(excerptOf(unzippedData('real', file)), 'auto');
  onTestFinished(() => repository.close());
  const outcomes = await tryThesaurus(repository, 11);
  expect(Object.values(outcomes).flatMap(({ failed }) => failed)).toEqual([]);
  expect(outcomes[ownTrial].tried).toBeGreaterThan(3);
});
