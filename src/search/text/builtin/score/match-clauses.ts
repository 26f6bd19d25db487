/** AND, OR and NOT, a clause at a time. Each clause is asked only for what could still lift a document to the floor. */
import {
  ALL_OF_LEFT,
  BOTH,
  EITHER,
  type Matches,
  mergeMatches,
  ONLY_LEFT,
  scoringAtLeast,
  uniteMatches,
} from '../../matches.js';
import type { Scope } from '../read/visit-rows.js';
import { combinePlainWords, type PlainWords } from './plain-words.js';

/** A query, or a part of one, that is ready to run. */
export interface Clause {
  /** No more documents than this match. */
  readonly estimate: number;
  /** No document scores more. */
  readonly ceiling: number;
  /** The same query, if it is that simple. */
  readonly plain?: PlainWords | undefined;
  /** A document that scores below `floor` may be left out, or be given too low a score. */
  match(scope: Scope, floor: number): Promise<Matches>;
}

/** Past this many, the lesser clauses of an OR are read together, since each step copies all the matches. */
const MOST_STEPS = 32;

export function sumOf<Item>(items: readonly Item[], numberOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + numberOf(item), 0);
}

const ceilingOf = (clauses: readonly Clause[]) => sumOf(clauses, ({ ceiling }) => ceiling);
const plainOf = ({ plain }: Clause) => plain;
const among = (scope: Scope, { keys }: Matches): Scope => ({ ...scope, subjects: keys[0] });

/** Needs a required or an optional clause. */
export function matchBoolean(required: Clause[], optional: Clause[], prohibited: Clause[]): Clause {
  const wanted = required.length > 0 ? matchAll(required, optional) : matchAny(optional);
  if (prohibited.length === 0) return wanted;
  const barred = matchAny(prohibited);
  const match = async (scope: Scope, floor: number): Promise<Matches> => {
    const matches = scoringAtLeast(await wanted.match(scope, floor), floor);
    return mergeMatches(matches, await barred.match(among(scope, matches), 0), ONLY_LEFT);
  };
  return { estimate: wanted.estimate, ceiling: wanted.ceiling, match };
}

/** The rarest clause goes first, and the others read only the postings of what is left. */
function matchAll(required: readonly Clause[], optional: readonly Clause[]): Clause {
  const [rarest, ...others] = required.toSorted((left, right) => left.estimate - right.estimate);
  const later = optional.length > 0 ? [...others, matchAny(optional)] : others;
  const laterCeiling = ceilingOf(later);
  const match = async (scope: Scope, floor: number): Promise<Matches> => {
    const matches = await rarest.match(scope, floor - laterCeiling);
    return addScores(matches, later, others.length, scope, floor);
  };
  const plain = combinePlainWords(required.map(plainOf), optional.map(plainOf));
  return { estimate: rarest.estimate, ceiling: rarest.ceiling + laterCeiling, plain, match };
}

/**
 * MaxScore: a document is found by the strongest clause that it matches, so each clause reckons only with the help of
 * the weaker ones. The weakest, as many as cannot reach the floor together, find no documents and only add to scores.
 * Needs at least one clause.
 */
export function matchAny(clauses: readonly Clause[]): Clause {
  if (clauses.length === 1) return clauses[0];
  const strongestFirst = clauses.toSorted((left, right) => right.ceiling - left.ceiling);
  const ceiling = ceilingOf(clauses);
  const match = async (scope: Scope, floor: number): Promise<Matches> => {
    let strongCount = 1;
    let unread = ceiling - strongestFirst[0].ceiling;
    while (strongCount < clauses.length && (floor <= 0 || unread >= floor)) {
      unread -= strongestFirst[strongCount++].ceiling;
    }
    const [strong, lesser] = [strongestFirst.slice(0, strongCount), strongestFirst.slice(strongCount)];
    const matches =
      floor > 0 && strongCount <= MOST_STEPS
        ? await findInTurn(strong, ceiling, scope, floor)
        : await uniteMatches(strong, (clause) => clause.match(scope, floor - (ceiling - clause.ceiling)));
    return addScores(matches, lesser.length > MOST_STEPS ? [matchAny(lesser)] : lesser, 0, scope, floor);
  };
  const plain = combinePlainWords([], clauses.map(plainOf));
  return { estimate: sumOf(clauses, ({ estimate }) => estimate), ceiling, plain, match };
}

/** `ceiling` is that of these clauses and of all weaker ones. */
async function findInTurn(clauses: readonly Clause[], ceiling: number, scope: Scope, floor: number): Promise<Matches> {
  let unread = ceiling - clauses[0].ceiling;
  let matches = await clauses[0].match(scope, floor - unread);
  for (const clause of clauses.slice(1)) {
    matches = scoringAtLeast(matches, floor - unread);
    unread -= clause.ceiling;
    let found = await clause.match(scope, floor - unread);
    if (floor > unread && matches.size > 0) {
      // The clause has left out what is too weak by itself, but may still add to the earlier matches.
      found = mergeMatches(found, matches, ONLY_LEFT);
      matches = mergeMatches(matches, await clause.match(among(scope, matches), 0), ALL_OF_LEFT);
    }
    matches = mergeMatches(matches, found, EITHER);
  }
  return matches;
}

/** The first `requiredCount` of the clauses must match. */
async function addScores(
  found: Matches,
  clauses: readonly Clause[],
  requiredCount: number,
  scope: Scope,
  floor: number,
): Promise<Matches> {
  let matches = found;
  let unread = ceilingOf(clauses);
  for (let index = 0; index < clauses.length; index++) {
    matches = scoringAtLeast(matches, floor - unread);
    if (matches.size === 0) break;
    const more = await clauses[index].match(among(scope, matches), 0);
    matches = mergeMatches(matches, more, index < requiredCount ? BOTH : ALL_OF_LEFT);
    unread -= clauses[index].ceiling;
  }
  return matches;
}
