/** How the matches of a triple pattern are read, once it is known which of its variables the input binds. */
import { isAscending } from '../../../storage/rows/column-search.js';
import { filterRows, type Rows } from '../../../storage/rows/rows.js';
import {
  GRAPH,
  GSPO,
  knownPrefixLength,
  OBJECT,
  ordersStartingWith,
  PREDICATE,
  type QuadOrder,
  SUBJECT,
} from '../../../store/quads/quad-orders.js';
import type { QuadSet } from '../../../store/quads/quad-set.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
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

/** The orders that suit a triple, and how many constants they begin with. */
interface Candidates {
  readonly orders: readonly QuadOrder[];
  readonly constantCount: number;
}

/** By a bit for each known position, and above those a bit for each constant. */
const candidatesByKnowledge: (Candidates | undefined)[] = new Array<undefined>(256).fill(undefined);

/** A small query spends much of its time here, before V8 has optimized it. Hence the plain loops. */
export function accessPath(step: StepOf<'seek'>, input: Batch, quads: QuadSet): AccessPath {
  const { graphs, slots: triple } = step.match;
  const slots = [triple[SUBJECT], triple[PREDICATE], triple[OBJECT], graphSlot(graphs, quads)];
  const sources = slots.map((slot) => (typeof slot === 'string' ? input.columns.get(slot) : slot));
  const order = chooseOrder(step, slots, sources);
  const { positions } = order;

  const prefix: Source[] = [];
  const constants: number[] = [];
  let keys: Uint32Array | undefined;
  const tests: RowTest[] = [];
  const quadTests: RowTest[] = [];
  const outputs: { variable: string; column: number }[] = [];
  for (let column = 0; column < positions.length; column++) {
    const slot = slots[positions[column]];
    const source = sources[positions[column]];
    if (source !== undefined && column === prefix.length) {
      prefix.push(source);
      if (typeof source !== 'number') keys ??= source;
      else if (!keys) constants.push(source);
    } else if (source !== undefined) {
      (typeof source === 'number' ? quadTests : tests).push(hasValue(column, source));
    } else if (typeof slot === 'string') {
      let first = 0;
      while (slots[positions[first]] !== slot) first++;
      if (first < column) tests.push(areEqual(first, column));
      else if (!step.drops.includes(slot)) outputs.push({ variable: slot, column });
    }
  }
  if (graphs.kind !== 'some' || graphs.graphs.length !== 1) {
    quadTests.push(...graphTests(graphs, positions.indexOf(GRAPH), quads));
  }
  return {
    order,
    prefix,
    constants,
    keys,
    tests: quadTests.length === 0 ? tests : [...tests, ...quadTests],
    quadTests,
    outputs,
  };
}

function hasValue(column: number, source: Source): RowTest {
  return (leaf, index, row) => leaf.columns[column][index] === valueAt(source, row);
}

function areEqual(column: number, other: number): RowTest {
  return ({ columns }, index) => columns[column][index] === columns[other][index];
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
  if (sources[GRAPH] && (startsAtGraph || isAllInPrefix(GSPO, sources))) return GSPO;
  let knowledge = 0;
  for (let position = 0; position < sources.length; position++) {
    if (sources[position] !== undefined) knowledge |= (typeof sources[position] === 'number' ? 0x11 : 0x01) << position;
  }
  const { orders, constantCount } = (candidatesByKnowledge[knowledge] ??= candidatesFor(sources));
  if (orders.length === 1) return orders[0];
  const isInOrder = ({ positions }: QuadOrder) => {
    const next = positions[constantCount];
    const keys = sources[next];
    return typeof keys === 'object' ? isAscending(keys) : sortBy !== undefined && slots[next] === sortBy;
  };
  return orders.find(isInOrder) ?? orders[0];
}

function isAllInPrefix(order: QuadOrder, sources: readonly (Source | undefined)[]): boolean {
  const isKnown = (position: number) => sources[position] !== undefined;
  return knownPrefixLength(order, isKnown) === order.positions.filter(isKnown).length;
}

/** The more constants come first, the closer together the look-ups of a batch are. */
function candidatesFor(sources: readonly (Source | undefined)[]): Candidates {
  const orders = ordersStartingWith((position) => sources[position] !== undefined);
  const counts = orders.map((order) => knownPrefixLength(order, (position) => typeof sources[position] === 'number'));
  const constantCount = Math.max(...counts);
  return { orders: orders.filter((_, index) => counts[index] === constantCount), constantCount };
}

/** For any scope but a single graph, which is a constant like the others. */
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
      return [isAmong(graphs.graphs), firstCopyOfTriple()];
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
