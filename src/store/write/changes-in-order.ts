/** Cuts a change of any size into steps, without ever sorting or copying it whole. */
import { compareToPrefix, END, findBound, keyAt, type Prefix } from '../../storage/rows/key-order.js';
import { concatRows, sliceRows } from '../../storage/rows/rows.js';
import { NO_QUADS, QUAD_LAYOUT, type QuadRows } from '../quads/quad-orders.js';
import type { Change } from './transaction.js';

/** The quads of one part, of which those before `next` have been taken. */
interface Run {
  readonly side: keyof Change<QuadRows>;
  readonly quads: QuadRows;
  next: number;
}

/**
 * Each step is a range of the quads' order, so all mentions of a quad are in the same step.
 * @param parts Each side of each is sorted and has no repeats.
 */
export function* changesInOrder(parts: readonly Change<QuadRows>[], quadsPerStep: number): Generator<Change<QuadRows>> {
  const isUnfinished = ({ quads, next }: Run) => next < quads.size;
  let runs = parts
    .flatMap((part) => (['remove', 'insert'] as const).map((side): Run => ({ side, quads: part[side], next: 0 })))
    .filter(isUnfinished);

  while (runs.length > 0) {
    const taken = { remove: [NO_QUADS], insert: [NO_QUADS] };
    for (let size = 0; size < quadsPerStep && runs.length > 0; runs = runs.filter(isUnfinished)) {
      const last = lowestAhead(runs, Math.ceil(quadsPerStep / runs.length));
      for (const run of runs) {
        const end = findBound(run.quads, last, END, run.next);
        if (end === run.next) continue;
        taken[run.side].push(sliceRows(run.quads, run.next, end));
        size += end - run.next;
        run.next = end;
      }
    }
    yield { remove: concatRows(taken.remove), insert: concatRows(taken.insert) };
  }
}

/** A quad up to which no run has more than `count` left. */
function lowestAhead(runs: readonly Run[], count: number): Prefix {
  const rowAhead = ({ quads, next }: Run) => Math.min(next + count, quads.size) - 1;
  let lowest = keyAt(QUAD_LAYOUT, runs[0].quads, rowAhead(runs[0]));
  for (const run of runs) {
    if (compareToPrefix(run.quads, rowAhead(run), lowest) < 0) lowest = keyAt(QUAD_LAYOUT, run.quads, rowAhead(run));
  }
  return lowest;
}
