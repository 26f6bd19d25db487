/** Lists of scored documents, and set operations on them. */
import { gather, positionsWhere, rowsOf } from '../../storage/rows.js';
import { sortedPositions } from '../../storage/sort-rows.js';
import type { Hits, StatementHits } from './text-engine.js';

/** Sorted by key, unless they have been ranked. */
export interface Matches {
  readonly size: number;
  /** Subjects and graphs, and for statements also predicates and literals. */
  readonly keys: readonly Uint32Array[];
  readonly scores: Float64Array;
}

const NO_IDS = new Uint32Array(0);

export function noMatches(width: number): Matches {
  return { size: 0, keys: Array.from({ length: width }, () => NO_IDS), scores: new Float64Array(0) };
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
  const keys = left.keys.map(() => new Uint32Array(capacity));
  const scores = new Float64Array(capacity);
  let [size, leftRow, rightRow] = [0, 0, 0];
  while (leftRow < left.size || (keep.right && rightRow < right.size)) {
    const order = compareKeys(left, leftRow, right, rightRow);
    if (order > 0) {
      if (keep.right) {
        for (let column = 0; column < keys.length; column++) keys[column][size] = right.keys[column][rightRow];
        scores[size++] = right.scores[rightRow];
      }
    } else if (order < 0 ? keep.left : keep.both) {
      for (let column = 0; column < keys.length; column++) keys[column][size] = left.keys[column][leftRow];
      scores[size++] = left.scores[leftRow] + (order === 0 ? right.scores[rightRow] : 0);
    }
    if (order <= 0) leftRow++;
    if (order >= 0) rightRow++;
  }
  return { size, keys: keys.map((ids) => ids.subarray(0, size)), scores: scores.subarray(0, size) };
}

/** A side that has run out comes last. */
function compareKeys(left: Matches, leftRow: number, right: Matches, rightRow: number): number {
  if (rightRow === right.size) return -1;
  if (leftRow === left.size) return 1;
  for (let column = 0; column < left.keys.length; column++) {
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

export function scoringAtLeast(matches: Matches, floor: number): Matches {
  return floor > 0 ? filterMatches(matches, (row) => matches.scores[row] >= floor) : matches;
}

/** Best first, with scores rounded to the single-precision numbers that users see. Ties keep their order. */
export function rankMatches(matches: Matches, limit: number): Matches {
  const rounded = new Float32Array(matches.scores);
  // The bits of a float that is not negative sort as the float does.
  const descending = new Uint32Array(rounded.buffer).map((bits) => ~bits);
  return gatherMatches(
    { ...matches, scores: new Float64Array(rounded) },
    sortedPositions({ keyColumns: 1 }, rowsOf([descending])).subarray(0, limit),
  );
}

export function subjectHits({ size, keys: [subjects, graphs], scores }: Matches): Hits {
  return { size, subjects, graphs, scores };
}

export function statementHits(matches: Matches): StatementHits {
  return { ...subjectHits(matches), predicates: matches.keys[2], literals: matches.keys[3] };
}

function gatherMatches(matches: Matches, rows: Uint32Array): Matches {
  const scores = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) scores[row] = matches.scores[rows[row]];
  return { size: rows.length, keys: matches.keys.map((ids) => gather(ids, rows)), scores };
}
