/** Estimates for triple patterns, read from the trees themselves: there is nothing to collect, and nothing goes stale. */
import { type Prefix, START } from '../../../storage/rows/key-order.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { GSPO, ordersStartingWith, type QuadOrder } from '../../../store/quads/quad-orders.js';
import type { QuadSet } from '../../../store/quads/quad-set.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
import type { Estimate } from '../flow.js';
import type { QuadMatch, Slot } from '../plan.js';

/** Each sample reads a leaf, and again after every write, so a short range gets few. */
const MOST_SAMPLES = 8;
const RANGE_PER_SAMPLE = 1024;
const ROWS_PER_SAMPLE = 128;
/** A sample that starts near a leaf's end goes on in the next. A few rows may all be copies of one triple. */
const FEWEST_ROWS_PER_SAMPLE = 8;
/** Smaller ranges are quick to measure, and too many to remember. */
const SMALLEST_REMEMBERED_RANGE = 1024;

const distinctByTree = new WeakMap<Tree, Map<string, number>>();

interface Range {
  readonly tree: Tree;
  readonly prefix: Prefix;
}

export interface MatchEstimate extends Estimate {
  /** The matches in all graphs. */
  readonly rowsInAnyGraph: number;
  readonly distinct: ReadonlyMap<string, number>;
  /** The size of the one named graph that is read at a time; Infinity if there is none such. */
  readonly graphSize: number;
}

/** Where the triples with these constants are. */
export function rangeOf(quads: QuadSet, slots: readonly Slot[], order = ordersFor(slots)[0]): Range {
  const ids: number[] = [];
  for (const position of order.positions) {
    const slot = slots.at(position);
    if (typeof slot !== 'number') break;
    ids.push(slot);
  }
  return { tree: quads.tree(order), prefix: { ids } };
}

function ordersFor(slots: readonly Slot[]): readonly QuadOrder[] {
  return ordersStartingWith((position) => typeof slots[position] === 'number');
}

export async function estimateMatch(quads: QuadSet, { slots, graphs }: QuadMatch): Promise<MatchEstimate> {
  const orders = ordersFor(slots);
  const range = rangeOf(quads, slots, orders[0]);
  const constants = range.prefix.ids.length;
  const rowsInAnyGraph = await range.tree.count(range.prefix);

  const distinct = new Map<string, number>();
  for (const order of constants < 2 ? orders : []) {
    const variable = String(slots[order.positions[constants]]);
    const { tree, prefix } = rangeOf(quads, slots, order);
    if (!distinct.has(variable)) distinct.set(variable, await distinctAfter(tree, prefix, rowsInAnyGraph));
  }

  let graphSize = Infinity;
  let mostRows = quads.size;
  if (graphs.kind === 'variable') {
    const graphCount = await distinctAfter(quads.tree(GSPO), { ids: [] }, quads.namedSize);
    distinct.set(graphs.variable, graphCount);
    graphSize = quads.namedSize / graphCount;
    mostRows = quads.namedSize;
  } else if (graphs.kind === 'some' && graphs.graphs.length === 1 && graphs.graphs[0] !== NO_TERM) {
    graphSize = mostRows = await quads.tree(GSPO).count({ ids: graphs.graphs });
  }
  return { rows: Math.min(rowsInAnyGraph, mostRows), distinct, rowsInAnyGraph, graphSize };
}

/** About how many different values the column after a prefix has, among its `count` rows. */
async function distinctAfter(tree: Tree, prefix: Prefix, count: number): Promise<number> {
  if (count <= 1) return 1;
  if (count < SMALLEST_REMEMBERED_RANGE) return sampleDistinct(tree, prefix, count, 1);
  const remembered = distinctByTree.get(tree) ?? new Map<string, number>();
  distinctByTree.set(tree, remembered);
  const key = prefix.ids.join();
  const samples = Math.min(MOST_SAMPLES, Math.ceil((count + 1) / RANGE_PER_SAMPLE));
  const distinct = remembered.get(key) ?? (await sampleDistinct(tree, prefix, count, samples));
  remembered.set(key, distinct);
  return distinct;
}

/** Counts how often the value changes within evenly spaced stretches of rows. */
async function sampleDistinct(tree: Tree, prefix: Prefix, count: number, samples: number): Promise<number> {
  const firstRank = await tree.rank(prefix, START);
  const firstValues = new Set<number>();
  let neighbours = 0;
  let changes = 0;
  for (let sample = 0; sample < samples; sample++) {
    // Not from the very start, where the terms that were loaded first, and are seldom typical, lie together.
    const offset = Math.floor((samples === 1 ? 0 : (sample + 0.5) / samples) * count);
    const most = Math.min(ROWS_PER_SAMPLE, count - offset);
    let seen = 0;
    let previous = NO_TERM;
    while (seen < Math.min(FEWEST_ROWS_PER_SAMPLE, most)) {
      const { rows, index } = await tree.locate(firstRank + offset + seen);
      const column = rows.columns[prefix.ids.length];
      const end = Math.min(rows.size, index + most - seen);
      if (seen === 0) firstValues.add((previous = column[index]));
      for (let row = index; row < end; row++) {
        changes += Number(column[row] !== previous);
        previous = column[row];
      }
      seen += end - index;
    }
    neighbours += seen - 1;
  }
  return Math.max(firstValues.size, neighbours === 0 ? count : 1 + ((count - 1) * changes) / neighbours);
}
