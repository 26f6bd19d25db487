import { allPositions } from '../../../storage/rows/rows.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
import { type Batch, columnOf, filterBatch, gatherBatch } from '../../batch.js';
import type { StepOf, Walk } from '../../plan/plan.js';
import { pairsOf } from '../closure.js';
import { joinColumn } from '../row-operators.js';
import type { NestedRun } from './nested-run.js';

/** Walks from the start of each input row. The walks' origins are the rows' numbers, so no join has to follow. */
export function shortClosure(step: StepOf<'closure'>, input: Batch, run: NestedRun): Batch | undefined {
  const { start, end, walk, nodeTest } = step;
  if (input.size === 0) return input;
  const starts = typeof start === 'number' ? new Uint32Array(input.size).fill(start) : input.columns.get(start);
  if (!starts || starts.includes(NO_TERM) || step.graphVariables.length > 0) return undefined;

  const candidates = pairsOf(walk, allPositions(input.size), starts);
  const first = nodeTest ? run.complete(nodeTest, candidates) : candidates;
  const reached = first && walkFrom(first, walk, run);
  if (!reached) return undefined;
  const rows = gatherBatch(input, new Uint32Array(reached.rows));
  if (typeof end === 'number') return filterBatch(rows, (row) => reached.nodes[row] === end);
  return joinColumn(rows, end, new Uint32Array(reached.nodes));
}

function walkFrom(first: Batch, walk: Walk, run: NestedRun): Reached | undefined {
  const reached = new Reached();
  if (walk.includesStart) reached.add(columnOf(first, walk.origin), columnOf(first, walk.from));
  for (let frontier = first; ;) {
    const next = run.complete(walk.step, frontier);
    if (!next) return undefined;
    const { rows, nodes } = reached;
    const known = rows.length;
    if (next.size > 0) reached.add(columnOf(next, walk.origin), columnOf(next, walk.to));
    if (rows.length > run.mostRows) return undefined;
    if (!walk.repeats || rows.length === known) return reached;
    frontier = pairsOf(walk, new Uint32Array(rows.slice(known)), new Uint32Array(nodes.slice(known)));
  }
}

/** The distinct pairs of an input row and a node, in order of arrival. */
class Reached {
  readonly rows: number[] = [];
  readonly nodes: number[] = [];
  readonly #nodesByRow: (Set<number> | undefined)[] = [];

  add(rows: Uint32Array, nodes: Uint32Array): void {
    for (let index = 0; index < rows.length; index++) {
      const seen = (this.#nodesByRow[rows[index]] ??= new Set());
      if (seen.has(nodes[index])) continue;
      seen.add(nodes[index]);
      this.rows.push(rows[index]);
      this.nodes.push(nodes[index]);
    }
  }
}
