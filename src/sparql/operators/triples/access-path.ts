/** How the matches of a triple pattern are read, once it is known which of its variables the input binds. */
import { isAscending } from '../../../storage/column-search.js';
import { filterRows, type Rows } from '../../../storage/rows.js';
import { NO_TERM } from '../../../store/dictionary.js';
import {
  GRAPH,
  GSPO,
  knownPrefixLength,
  OBJECT,
  ordersStartingWith,
  PREDICATE,
  type QuadOrder,
  SUBJECT,
} from '../../../store/quad-orders.js';
import type { QuadSet } from '../../../store/quad-set.js';
import type { Batch } from '../../batch.js';
import type { GraphScope, Slot, StepOf } from '../../plan/plan.js';

/** A constant, or a column of the input. */
export type Source = number | Uint32Array;

export type RowTest = (leaf: Rows, index: number, inputRow: number) => boolean;

export interface AccessPath {
  readonly order: QuadOrder;
  /** The values of the order's first columns. */
  readonly prefix: readonly Source[];
  /** The start of the prefix that is the same for every input row. */
  readonly constants: readonly number[];
  /** The rest of the prefix begins with this column of the input. */
  readonly keys: Uint32Array | undefined;
  /** What the prefix does not ensure. */
  readonly tests: readonly RowTest[];
  /** Those of the tests that look at the quad alone, such as that of its graph. */
  readonly quadTests: readonly RowTest[];
  /** The variables to bind, and the column of the order that each is read from. */
  readonly outputs: readonly { readonly variable: string; readonly column: number }[];
}

export function accessPath(step: StepOf<'seek'>, input: Batch, quads: QuadSet): AccessPath {
  const { graphs } = step.match;
  const slots = [...step.match.slots, graphSlot(graphs, quads)];
  const sources = slots.map((slot) => (typeof slot === 'string' ? input.columns.get(slot) : slot));
  const order = chooseOrder(step, slots, sources);
  const prefixLength = knownPrefixLength(order, (position) => sources[position] !== undefined);

  const prefix: Source[] = [];
  const tests: RowTest[] = [];
  const quadTests: RowTest[] = [];
  const outputs: { variable: string; column: number }[] = [];
  for (const [column, position] of order.positions.entries()) {
    const [slot, source] = [slots[position], sources[position]];
    const earlier = outputs.find(({ variable }) => variable === slot);
    if (source !== undefined && column < prefixLength) prefix.push(source);
    else if (typeof source === 'number') quadTests.push(({ columns }, index) => columns[column][index] === source);
    else if (source) tests.push(({ columns }, index, row) => columns[column][index] === source[row]);
    else if (earlier) tests.push(({ columns }, index) => columns[column][index] === columns[earlier.column][index]);
    else if (typeof slot === 'string') outputs.push({ variable: slot, column });
  }
  quadTests.push(...graphTests(graphs, order.positions.indexOf(GRAPH), quads));

  const keys = prefix.find((source) => typeof source !== 'number');
  const constants = prefix.slice(0, keys && prefix.indexOf(keys)).map(Number);
  const kept = outputs.filter(({ variable }) => !step.drops.includes(variable));
  return { order, prefix, constants, keys, tests: [...tests, ...quadTests], quadTests, outputs: kept };
}

/** The quads that pass the path's `quadTests`. They must come in the tree's order. */
export function passingQuads(quads: Rows, { quadTests }: AccessPath): Rows {
  return quadTests.reduce((rows, test) => filterRows(rows, (index) => test(rows, index, 0)), quads);
}

/** The path for quads that have been through `passingQuads`. */
export function withoutQuadTests(path: AccessPath): AccessPath {
  if (path.quadTests.length === 0) return path;
  return { ...path, tests: path.tests.filter((test) => !path.quadTests.includes(test)), quadTests: [] };
}

/** Whether `passingQuads` leaves nothing to test. */
export function hasOnlyQuadTests({ tests, quadTests }: AccessPath): boolean {
  return tests.length === quadTests.length;
}

export function valueAt(source: Source, row: number): number {
  return typeof source === 'number' ? source : source[row];
}

function graphSlot(graphs: GraphScope, quads: QuadSet): Slot | undefined {
  if (graphs.kind === 'variable') return graphs.variable;
  if (graphs.kind === 'all' || graphs.graphs.length !== 1) return undefined;
  const matchesEveryQuad = graphs.graphs[0] === NO_TERM && quads.namedSize === 0;
  return matchesEveryQuad ? undefined : graphs.graphs[0];
}

function chooseOrder(
  { startsAtGraph, sortBy }: StepOf<'seek'>,
  slots: readonly (Slot | undefined)[],
  sources: readonly (Source | undefined)[],
): QuadOrder {
  const isKnown = (position: number) => sources[position] !== undefined;
  if (sources[GRAPH]) {
    const isAllInPrefix =
      knownPrefixLength(GSPO, isKnown) === [GRAPH, SUBJECT, PREDICATE, OBJECT].filter(isKnown).length;
    if (startsAtGraph || isAllInPrefix) return GSPO;
  }
  const orders = ordersStartingWith(isKnown);
  if (orders.length === 1) return orders[0];

  // The more constants come first, the closer together the look-ups of a batch are.
  const constants = orders.map((order) =>
    knownPrefixLength(order, (position) => typeof sources[position] === 'number'),
  );
  const most = Math.max(...constants);
  const densest = orders.filter((_, index) => constants[index] === most);
  const isInOrder = ({ positions }: QuadOrder) => {
    const keys = sources[positions[most]];
    return typeof keys === 'object' ? isAscending(keys) : sortBy !== undefined && slots[positions[most]] === sortBy;
  };
  return densest.length === 1 ? densest[0] : (densest.find(isInOrder) ?? densest[0]);
}

function graphTests(graphs: GraphScope, column: number, quads: QuadSet): RowTest[] {
  const isAmong = (ids: readonly number[]): RowTest => {
    const allowed = new Set(ids);
    return (leaf, index) => allowed.has(leaf.columns[column][index]);
  };
  switch (graphs.kind) {
    case 'variable':
      return [graphs.among ? isAmong(graphs.among) : (leaf, index) => leaf.columns[column][index] !== NO_TERM];
    case 'all':
      return quads.namedSize === 0 ? [] : [firstCopyOfTriple()];
    case 'some':
      return graphs.graphs.length === 1 ? [] : [isAmong(graphs.graphs), firstCopyOfTriple()];
  }
}

/** A merge of graphs has each triple once. Its copies are neighbours, though perhaps in two leaves. */
function firstCopyOfTriple(): RowTest {
  let [lastInputRow, first, second, third] = [-1, NO_TERM, NO_TERM, NO_TERM];
  return ({ columns }, index, inputRow) => {
    const isCopy =
      inputRow === lastInputRow &&
      third === columns[2][index] &&
      second === columns[1][index] &&
      first === columns[0][index];
    lastInputRow = inputRow;
    first = columns[0][index];
    second = columns[1][index];
    third = columns[2][index];
    return !isCopy;
  };
}
