/** `path*`, `path+` and `path?`: a breadth-first walk from many starts at once. Depth costs no stack. */
import { gather } from '../../storage/rows/rows.js';
import {
  type Batch,
  batchOfColumn,
  collectBatches,
  columnOf,
  concatBatches,
  filterBatch,
  splitBatch,
  UNIT_BATCH,
} from '../batch.js';
import type { Holding } from '../memory-budget.js';
import type { StepOf, Walk } from '../plan/plan.js';
import { probe } from './hash-join.js';
import { holding } from './holding.js';
import type { Operator, RunContext } from './operator.js';
import { distinctRows, partitionByBound, partitionByValue } from './partition.js';
import { JoinTable } from './tables/join-table.js';
import { KeyTable } from './tables/key-table.js';
import { SeenRows } from './tables/seen-rows.js';

/** Each start remembers every node that it has reached, so a walk has as many as should reach about this many in all. */
const PAIRS_PER_WALK = 65_536;
const FIRST_STARTS_PER_WALK = 256;
const MOST_STARTS_PER_WALK = 1024;

/** The active graph, if a variable holds it. */
type Graph = ReadonlyMap<string, number>;

export function closure(step: StepOf<'closure'>, context: RunContext): Operator {
  const { start, end } = step;
  const { snapshot, deadline, memory } = context;
  const { from, to, origin, includesStart, repeats } = step.walk;
  const takeStep = context.start(step.walk.step);
  const listStarts = context.start(step.starts ?? []);
  const keepNodes = context.start(step.nodeTest ?? []);
  const variables = [...new Set([start, end])].filter((slot) => typeof slot === 'string');

  async function startsFor(input: Batch, graph: Graph, held: Holding): Promise<Uint32Array> {
    if (typeof start === 'number') return Uint32Array.of(start);
    if (input.columns.has(start)) {
      const known = batchOfColumn(from, columnOf(distinctRows(input, [start]).distinct, start));
      return columnOf(await collectBatches(keepNodes([inGraph(known, graph)])), from);
    }
    const nodes = new KeyTable(1, { held, deadline });
    for await (const batch of listStarts([inGraph(UNIT_BATCH, graph)])) nodes.add([columnOf(batch, from)], batch.size);
    return nodes.keys()[0];
  }

  /** Yields each pair of `origin` and `from` once. */
  async function* walk(starts: Uint32Array, graph: Graph, held: Holding): AsyncGenerator<Batch> {
    const keyOf = (origins: Uint32Array, nodes: Uint32Array) => (starts.length === 1 ? [nodes] : [origins, nodes]);
    const reached = new SeenRows(keyOf(starts, starts).length, snapshot.dictionary.nextId, { held, deadline });
    let frontier = pairsOf(step.walk, starts, starts);
    if (includesStart) {
      reached.addNew(keyOf(starts, starts), starts.length);
      yield frontier;
    }
    do {
      const found: Batch[] = [];
      for await (const batch of takeStep(splitBatch(inGraph(frontier, graph)))) {
        const [origins, nodes] = [columnOf(batch, origin), columnOf(batch, to)];
        const fresh = reached.addNew(keyOf(origins, nodes), batch.size);
        if (fresh.length === 0) continue;
        found.push(pairsOf(step.walk, gather(origins, fresh), gather(nodes, fresh)));
        yield found[found.length - 1];
      }
      frontier = concatBatches(found);
    } while (repeats && frontier.size > 0);
  }

  async function* solutions(starts: Uint32Array, graph: Graph, held: Holding): AsyncGenerator<Batch> {
    const bytesOfStarts = held.bytes;
    for (let first = 0, count = FIRST_STARTS_PER_WALK; first < starts.length;) {
      let pairCount = 1;
      for await (const pairs of walk(starts.subarray(first, first + count), graph, held)) {
        pairCount += pairs.size;
        const [origins, nodes] = [columnOf(pairs, origin), columnOf(pairs, from)];
        const columns = new Map(variables.map((name) => [name, name === start ? origins : nodes]));
        const batch = { size: pairs.size, columns };
        const isAtEnd = (row: number) => nodes[row] === (typeof end === 'number' ? end : origins[row]);
        const arrived = typeof end === 'number' || end === start ? filterBatch(batch, isAtEnd) : batch;
        if (arrived.size > 0) yield arrived;
        // One start reaches a given end only once.
        if (arrived.size > 0 && typeof end === 'number' && starts.length === 1) return;
      }
      held.set(bytesOfStarts);
      first += count;
      count = Math.min(MOST_STARTS_PER_WALK, Math.ceil((count * PAIRS_PER_WALK) / pairCount));
    }
  }

  return holding(memory, 'the nodes that a property path reaches', async function* (input, held) {
    for await (const batch of input) {
      for (const { part, values: graph } of partitionByValue(batch, step.graphVariables)) {
        for (const alike of partitionByBound(part, variables)) {
          held.release();
          const found = solutions(await startsFor(alike, graph, held), graph, held);
          const isUnit = alike.size === 1 && alike.columns.size === 0;
          yield* isUnit ? found : probe(new JoinTable(alike, variables), found, context);
        }
      }
    }
  });
}

export function pairsOf({ origin, from }: Walk, origins: Uint32Array, nodes: Uint32Array): Batch {
  return { size: nodes.length, columns: new Map<string, Uint32Array>().set(origin, origins).set(from, nodes) };
}

function inGraph(batch: Batch, graph: Graph): Batch {
  if (graph.size === 0) return batch;
  const columns = new Map(batch.columns);
  for (const [variable, id] of graph) columns.set(variable, new Uint32Array(batch.size).fill(id));
  return { size: batch.size, columns };
}
