/** Set operations on hits that are sorted by subject and graph. */
import { gather, rowsOf } from '../../../storage/rows.js';
import { sortedPositions } from '../../../storage/sort-rows.js';
import type { Hits } from '../text-engine.js';

export function hitsOf(subjects: Uint32Array, graphs: Uint32Array, score: number): Hits {
  return { size: subjects.length, subjects, graphs, scores: new Float64Array(subjects.length).fill(score) };
}

export const NO_HITS = hitsOf(new Uint32Array(0), new Uint32Array(0), 0);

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
export function mergeHits(left: Hits, right: Hits, keep: MergeRule): Hits {
  const capacity = left.size + (keep.right ? right.size : 0);
  const [subjects, graphs, scores] = [new Uint32Array(capacity), new Uint32Array(capacity), new Float64Array(capacity)];
  let [size, leftRow, rightRow] = [0, 0, 0];
  while (leftRow < left.size || (keep.right && rightRow < right.size)) {
    const order = compareDocuments(left, leftRow, right, rightRow);
    if (order > 0) {
      if (keep.right) {
        subjects[size] = right.subjects[rightRow];
        graphs[size] = right.graphs[rightRow];
        scores[size++] = right.scores[rightRow];
      }
    } else if (order < 0 ? keep.left : keep.both) {
      subjects[size] = left.subjects[leftRow];
      graphs[size] = left.graphs[leftRow];
      scores[size++] = left.scores[leftRow] + (order === 0 ? right.scores[rightRow] : 0);
    }
    if (order <= 0) leftRow++;
    if (order >= 0) rightRow++;
  }
  return {
    size,
    subjects: subjects.subarray(0, size),
    graphs: graphs.subarray(0, size),
    scores: scores.subarray(0, size),
  };
}

/** A side that has run out comes last. */
function compareDocuments(left: Hits, leftRow: number, right: Hits, rightRow: number): number {
  if (rightRow === right.size) return -1;
  if (leftRow === left.size) return 1;
  return left.subjects[leftRow] - right.subjects[rightRow] || left.graphs[leftRow] - right.graphs[rightRow];
}

/** Merges by halves, so that a document is copied only a logarithmic number of times. */
export async function uniteHits<Part>(parts: readonly Part[], find: (part: Part) => Promise<Hits>): Promise<Hits> {
  if (parts.length <= 1) return parts.length === 0 ? NO_HITS : find(parts[0]);
  const half = parts.length >>> 1;
  return mergeHits(await uniteHits(parts.slice(0, half), find), await uniteHits(parts.slice(half), find), EITHER);
}

/** Best first, comparing scores as the single-precision numbers that users see. Ties keep their order. */
export function bestHits(hits: Hits, limit: number): Hits {
  // The bits of a float that is not negative sort as the float does.
  const descending = new Uint32Array(new Float32Array(hits.scores).buffer).map((bits) => ~bits);
  const best = sortedPositions({ keyColumns: 1 }, rowsOf([descending])).subarray(0, limit);
  const scores = new Float64Array(best.length).map((_, rank) => hits.scores[best[rank]]);
  return { size: best.length, subjects: gather(hits.subjects, best), graphs: gather(hits.graphs, best), scores };
}
