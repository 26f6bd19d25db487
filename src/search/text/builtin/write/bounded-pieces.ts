import { sliceRows } from '../../../../storage/rows/rows.js';
import { OBJECT, type QuadRows } from '../../../../store/quads/quad-orders.js';
import { isText } from '../../engine-rules.js';
import type { SearchContext } from '../../text-engine.js';

/** Its postings take about 250 MB while they are built. Smaller pieces cost time, as each rewrites most of the index. */
const MOST_CHARACTERS = 64_000_000;
/** A prime, so that it does not fall into step with data that repeats. */
const QUADS_PER_SAMPLE = 509;
const SAMPLES_PER_FETCH = 64;

/** Cuts quads into pieces with a bounded amount of text, as far as a sample of their objects tells. */
export async function* boundedPieces(
  quads: QuadRows,
  { snapshot, deadline }: SearchContext,
  mostCharacters = MOST_CHARACTERS,
): AsyncGenerator<QuadRows> {
  const sample = new Uint32Array(Math.floor(quads.size / QUADS_PER_SAMPLE));
  for (let index = 0; index < sample.length; index++) sample[index] = quads.columns[OBJECT][index * QUADS_PER_SAMPLE];

  let [start, characters] = [0, 0];
  for (let first = 0; first < sample.length; first += SAMPLES_PER_FETCH) {
    await deadline.pause();
    const terms = await snapshot.dictionary.termsOf(sample.subarray(first, first + SAMPLES_PER_FETCH));
    for (const [offset, term] of terms.entries()) {
      if (isText(term)) characters += QUADS_PER_SAMPLE * term.value.length;
      if (characters < mostCharacters) continue;
      const end = (first + offset + 1) * QUADS_PER_SAMPLE;
      yield sliceRows(quads, start, end);
      [start, characters] = [end, 0];
    }
  }
  if (start < quads.size) yield sliceRows(quads, start, quads.size);
}
