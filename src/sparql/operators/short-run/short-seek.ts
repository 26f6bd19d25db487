import { type Batch, concatBatches } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import { partitionByBound } from '../partition.js';
import { accessPath } from '../triples/access-path.js';
import { lookUpOrder } from '../triples/look-up-order.js';
import { LONGEST_ARRAY_ON_HEAP, Matches } from '../triples/matches.js';
import { hasRuns } from '../triples/scan.js';
import { TreeMatcher } from '../triples/tree-matcher.js';
import { giveUp, type NestedRun } from './nested-run.js';

/** The rows come in at most this many pieces, so that tests which reject every quad cannot go on for long. */
const MOST_PIECES = 3;
const PIECE_GROWTH = 8;

export function shortSeek(
  step: StepOf<'seek'>,
  input: Batch,
  { quads, mostRows }: NestedRun,
  expectedRows: number,
): Batch | undefined {
  if (input.size === 0) return input;
  const parts = partitionByBound(input, step.uncertain);
  if (parts.length > 1) return undefined;
  const path = accessPath(step, parts[0], quads);
  // The few distinct values of a long range are found by skipping.
  if (step.ignoresCopies && hasRuns(path) && input.columns.size === 0) return undefined;

  const matches = new Matches(parts[0], path, step.drops, step.ignoresCopies && path.outputs.length === 0);
  const matcher = new TreeMatcher(matches, quads.tree(path.order).cursor(), lookUpOrder(step, path.keys, input.size));
  const pieces: Batch[] = [];
  let room = mostRows;
  // With one place to spare, the matcher can see that nothing follows.
  let capacity = Math.max(LONGEST_ARRAY_ON_HEAP, input.size + 1, Math.ceil(expectedRows) + 1);
  for (let round = 0; round < MOST_PIECES && room >= 0; round++, capacity *= PIECE_GROWTH) {
    matches.begin(Math.min(capacity, room + 1));
    const pending = matcher.fill();
    if (pending) return giveUp(pending);
    const piece = matches.take();
    if (piece.size > 0) pieces.push(piece);
    if (matcher.done) return concatBatches(pieces);
    room -= piece.size;
  }
  return undefined;
}
