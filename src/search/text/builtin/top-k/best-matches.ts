/** Top-k search. It goes through the subjects in growing windows, and asks each only for what beats the best so far. */
import {
  EITHER,
  filterMatches,
  type Matches,
  mergeMatches,
  noMatches,
  rankMatches,
  scoringAtLeast,
} from '../../matches.js';
import type { TextQuery } from '../../query/text-query.js';
import type { StatementSearchOptions } from '../../text-engine.js';
import type { IndexReader } from '../read/index-reader.js';
import { EVERY_SUBJECT } from '../read/visit-rows.js';
import type { Matcher } from '../score/matcher.js';
import { JUST_ABOVE } from './best-documents.js';
import { suitsWalk, walkWords } from './walk-words.js';

/** The first window should have about this many matches for each one that is wanted. */
const FIRST_WINDOW_SURPLUS = 3;
const WINDOW_GROWTH = 5;

/** Best first. Among equal scores the lower key comes first. */
export async function bestMatches(
  matcher: Matcher,
  query: TextQuery,
  options: StatementSearchOptions,
): Promise<Matches> {
  const { subjects, limit, accepts } = options;
  let best = noMatches(matcher.reader.keyWidth);
  if (limit === 0) return best;
  const clause = await matcher.clauseOf(query);
  if (clause.plain && suitsWalk(clause.plain, options)) return walkWords(matcher.reader, clause.plain, options);
  let [from, floor] = [0, 0];
  for (const to of await windowEnds(matcher.reader, clause.estimate, subjects, limit)) {
    const found = scoringAtLeast(await clause.match({ from, to, subjects }, floor), floor);
    const [, graphs, predicates, literals] = found.keys;
    const wanted = accepts
      ? filterMatches(found, (row) => accepts(graphs[row], predicates[row], literals[row]))
      : found;
    best = mergeMatches(best, wanted, EITHER);
    from = to;
    if (best.size < limit || wanted.size === 0) continue;

    const lowest = new Float32Array(best.scores).sort()[best.size - limit];
    best = keepBest(best, lowest, limit);
    // Later subjects lose ties.
    if (Math.fround(clause.ceiling) <= lowest) break;
    floor = lowest * JUST_ABOVE;
  }
  return rankMatches(best, limit);
}

/** `lowest` is the score of the last to be kept. */
function keepBest(matches: Matches, lowest: number, limit: number): Matches {
  let tiesLeft = limit;
  for (let row = 0; row < matches.size; row++) if (Math.fround(matches.scores[row]) > lowest) tiesLeft--;
  return filterMatches(matches, (row) => {
    const score = Math.fround(matches.scores[row]);
    return score > lowest || (score === lowest && tiesLeft-- > 0);
  });
}

/** The subjects at which the windows end, supposing that the matches are spread evenly. */
async function windowEnds(
  reader: IndexReader,
  estimate: number,
  subjects: Uint32Array | undefined,
  limit: number,
): Promise<number[]> {
  const ends: number[] = [];
  const expected = Math.min(estimate, subjects?.length ?? Infinity);
  for (let share = (FIRST_WINDOW_SURPLUS * limit) / expected; share < 0.5; share *= WINDOW_GROWTH) {
    ends.push(subjects ? subjects[Math.floor(share * subjects.length)] : await reader.subjectAt(share));
  }
  return [...ends, EVERY_SUBJECT.to];
}
