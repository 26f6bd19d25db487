/** Lists of scored documents, and set operations on them. */
import { gather, positionsWhere, rowsOf } from '../../storage/rows/rows.js';
import { sortedPositions } from '../../storage/rows/sort-rows.js';
import type { Hits, StatementHits } from './text-engine.js';

/** Sorted by key, unless they have been ranked. */
export interface Matches {
  readonly size: number;
  /** Subjects and graphs, and for statements also predicates and literals. */
  readonly keys: readonly Uint32Array[];
  readonly scores: Float64Array;
}

const NO_IDS = new Uint32Array(0);
const NO_SCORES = new Float64Array(0);
const floatBits = new DataView(new ArrayBuffer(4));

export function noMatches(width: number): Matches {
  return { size: 0, keys: new Array<Uint32Array>(width).fill(NO_IDS), scores: NO_SCORES };
}

/** Which documents a merge keeps: those only on the left, on both sides, only on the right. */
export interface MergeRule {
  readonly left: boolean;
  readonly both: boolean;
  readonly right: boolean;
}

export const EITHER: MergeRule = { left: true, both: true, right: true };
export const BOTH: MergeRule = { left: false, both: true, right: false };
export const ALL_OF_LEFT: MergeRule = { left: true, both: true, right: false };
export const ONLY_LEFT: MergeRule = { left: true, both: false, right: false };

/** The scores of a document that is on both sides add up. */
export function mergeMatches(left: Matches, right: Matches, keep: MergeRule): Matches {
  if (right.size === 0) return keep.left ? left : right;
  if (left.size === 0) return keep.right ? right : left;
  const capacity = left.size + (keep.right ? right.size : 0);
  /** A row of the left side, or the complement of one of the right. */
  const origins = new Int32Array(capacity);
  const scores = new Float64Array(capacity);
  const [leftSubjects, rightSubjects] = [left.keys[0], right.keys[0]];
  let size = 0;
  let rightRow = 0;
  for (let leftRow = 0; leftRow < left.size; leftRow++) {
    let isOnBoth = false;
    for (; rightRow < right.size; rightRow++) {
      const order = leftSubjects[leftRow] - rightSubjects[rightRow] || compareKeys(left, leftRow, right, rightRow);
      isOnBoth = order === 0;
      if (order <= 0) break;
      if (!keep.right) continue;
      origins[size] = ~rightRow;
      scores[size++] = right.scores[rightRow];
    }
    if (isOnBoth ? keep.both : keep.left) {
      origins[size] = leftRow;
      scores[size++] = left.scores[leftRow] + (isOnBoth ? right.scores[rightRow] : 0);
    }
    if (isOnBoth) rightRow++;
  }
  for (; keep.right && rightRow < right.size; rightRow++) {
    origins[size] = ~rightRow;
    scores[size++] = right.scores[rightRow];
  }
  const keepsLeftKeys = keep.left && keep.both && size === left.size;
  const keys = keepsLeftKeys
    ? left.keys
    : left.keys.map((ids, at) => gatherFromBoth(ids, right.keys[at], origins, size));
  return { size, keys, scores: size === capacity ? scores : scores.subarray(0, size) };
}

function gatherFromBoth(left: Uint32Array, right: Uint32Array, origins: Int32Array, size: number): Uint32Array {
  const ids = new Uint32Array(size);
  for (let row = 0; row < size; row++) ids[row] = origins[row] >= 0 ? left[origins[row]] : right[~origins[row]];
  return ids;
}

/** For documents of one subject. */
function compareKeys(left: Matches, leftRow: number, right: Matches, rightRow: number): number {
  for (let column = 1; column < left.keys.length; column++) {
    const difference = left.keys[column][leftRow] - right.keys[column][rightRow];
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Merges by halves, so that few lists are held at once and a document is copied few times. Needs at least one part. */
export async function uniteMatches<Part>(
  parts: readonly Part[],
  find: (part: Part) => Promise<Matches>,
): Promise<Matches> {
  if (parts.length === 1) return find(parts[0]);
  const half = parts.length >>> 1;
  const left = await uniteMatches(parts.slice(0, half), find);
  return mergeMatches(left, await uniteMatches(parts.slice(half), find), EITHER);
}

export function filterMatches(matches: Matches, keep: (row: number) => boolean): Matches {
  const kept = positionsWhere(matches.size, keep);
  return kept.length === matches.size ? matches : gatherMatches(matches, kept);
}

export function boostMatches(matches: Matches, factor: number): Matches {
  return { ...matches, scores: matches.scores.map((score) => score * factor) };
}

export function scoringAtLeast(matches: Matches, floor: number): Matches {
  if (floor <= 0) return matches;
  const { size, scores } = matches;
  let count = 0;
  for (let row = 0; row < size; row++) if (scores[row] >= floor) count++;
  if (count === size) return matches;
  const kept = new Uint32Array(count);
  for (let row = 0, next = 0; next < count; row++) if (scores[row] >= floor) kept[next++] = row;
  return gatherMatches(matches, kept);
}

/** Best first, with scores rounded to the single-precision numbers that users see. Ties keep their order. */
export function rankMatches(matches: Matches, limit: number): Matches {
  const descending = new Uint32Array(matches.size);
  for (let row = 0; row < matches.size; row++) {
    // The bits of a float that is not negative sort as the float does.
    floatBits.setFloat32(0, matches.scores[row]);
    descending[row] = ~floatBits.getUint32(0);
  }
  const order = sortedPositions({ keyColumns: 1 }, rowsOf([descending]));
  const ranked = gatherMatches(matches, order.length > limit ? order.slice(0, limit) : order);
  for (let row = 0; row < ranked.size; row++) ranked.scores[row] = Math.fround(ranked.scores[row]);
  return ranked;
}

export function subjectHits({ size, keys: [subjects, graphs], scores }: Matches): Hits {
  return { size, subjects, graphs, scores };
}

/** Back in the order of their keys, so that they can be merged. */
export function matchesOfHits({ size, subjects, graphs, scores }: Hits): Matches {
  const keys = [subjects, graphs];
  return gatherMatches({ size, keys, scores }, sortedPositions({ keyColumns: keys.length }, rowsOf(keys)));
}

export function statementHits(matches: Matches): StatementHits {
  return { ...subjectHits(matches), predicates: matches.keys[2], literals: matches.keys[3] };
}

function gatherMatches(matches: Matches, rows: Uint32Array): Matches {
  const scores = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) scores[row] = matches.scores[rows[row]];
  return { size: rows.length, keys: matches.keys.map((ids) => gather(ids, rows)), scores };
}
