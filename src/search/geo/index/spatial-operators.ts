/**
 * Operators that give the literals, or pairs of them, for which a spatial test may hold. The test itself and the triple
 * patterns stay in the query, so it is enough that nothing is missed and nothing is given twice.
 */
import { boxesMeet } from '../../../formats/geometry/geometry.js';
import { type Batch, BATCH_SIZE, batchOfColumn, columnOf, filterBatch, splitBatch } from '../../../sparql/batch.js';
import type { CustomOperator, OperatorContext } from '../../../sparql/extension.js';
import { Uint32List } from '../../../storage/rows/rows-builder.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
import { type GridBox, WHOLE_GRID } from './cells.js';
import { boxesWithin } from './reach.js';
import type { ShapeSet } from './shape-set.js';

/** Reading one literal's box costs about as much as reading this many rows of the cells. */
const ROWS_PER_LOOKUP = 20;
/** A join's size is estimated from this many of its shapes. */
const SAMPLE_SIZE = 8;

/** A variable that takes its values from the shapes of an index. */
export interface IndexedVariable {
  readonly name: string;
  readonly shapes: ShapeSet;
}

/** These only give candidates. The query's own patterns and its filter decide the answer. */
const ONLY_NARROWS: readonly string[] = [];

/** With no `metres`, the shapes must share a point of the plane. */
export interface Nearness {
  readonly label: string;
  readonly metres?: number;
}

/** The shapes near a constant one. */
export async function spatialSearch(target: IndexedVariable, box: GridBox, test: Nearness): Promise<CustomOperator> {
  const { name, shapes } = target;
  const areas = areasNear(box, test);
  const rows = await shapes.countAround(areas);
  let found: Promise<Set<number>> | undefined;
  return {
    label: `spatial search for ?${name}, ${test.label}`,
    indexName: shapes.indexNames.join(', '),
    readsOnly: ONLY_NARROWS,
    variables: [name],
    alwaysBound: [name],
    accepts: [name],
    estimateRows: () => rows,
    async *run(_context, given) {
      const known = given.columns.get(name);
      if (known && known.length * ROWS_PER_LOOKUP < rows) {
        const boxes = await shapes.boxesOf(known);
        yield* splitBatch(filterBatch(given, (row) => meetsAny(areas, boxes.get(known[row]))));
        return;
      }
      const literals = await (found ??= shapes.meeting(areas));
      yield* splitBatch(
        known ? filterBatch(given, (row) => literals.has(known[row])) : batchOfColumn(name, Uint32Array.from(literals)),
      );
    },
  };
}

/** The pairs of shapes that are near each other. `other` is a bare name if its values come from no index. */
export function spatialJoin(target: IndexedVariable, other: IndexedVariable | string, test: Nearness): CustomOperator {
  const indexed = typeof other === 'string' ? [target] : [target, other];
  const otherName = typeof other === 'string' ? other : other.name;
  const indexedNames = indexed.map(({ name }) => name);
  let rows: Promise<number> | undefined;
  return {
    label: `spatial join of ?${target.name} and ?${otherName}, ${test.label}`,
    indexName: [...new Set(indexed.flatMap(({ shapes }) => shapes.indexNames))].join(', '),
    readsOnly: ONLY_NARROWS,
    variables: [target.name, otherName],
    alwaysBound: indexedNames,
    accepts: indexedNames,
    needs: typeof other === 'string' ? [other] : [],
    estimateRows: () => (rows ??= estimatePairs(target.shapes, other, test)),
    async *run(context, given) {
      const [targets, others] = [given.columns.get(target.name), given.columns.get(otherName)];
      const isKnown = others?.some((id) => id !== NO_TERM);
      if (targets && isKnown) {
        yield* checkPairs(given, target, otherName, test, context);
      } else if (others && isKnown) {
        yield* findPairs(otherName, others, target, test, context);
      } else if (typeof other === 'string') {
        // Something that is joined later may yet bind it, so no shape can be ruled out.
        const all = targets ?? Uint32Array.from(await target.shapes.meeting([WHOLE_GRID]));
        yield* splitBatch(batchOfColumn(target.name, all));
      } else if (targets) {
        yield* findPairs(target.name, targets, other, test, context);
      } else {
        const [few, many] = target.shapes.size < other.shapes.size ? [target, other] : [other, target];
        yield* findPairs(few.name, Uint32Array.from(await few.shapes.meeting([WHOLE_GRID])), many, test, context);
      }
    },
  };
}

/** All pairs or, where one side is a bare name, those of one of its values. */
async function estimatePairs(shapes: ShapeSet, other: IndexedVariable | string, test: Nearness): Promise<number> {
  const sample = await (typeof other === 'string' ? shapes : other.shapes).sample(SAMPLE_SIZE);
  let found = 0;
  for (const box of sample) found += await shapes.countAround(areasNear(box, test));
  return Math.max(1, found / sample.length) * (typeof other === 'string' ? 1 : other.shapes.size);
}

async function* findPairs(
  probeName: string,
  probes: Uint32Array,
  { name, shapes }: IndexedVariable,
  test: Nearness,
  { deadline }: OperatorContext,
): AsyncGenerator<Batch> {
  let [lefts, rights] = [new Uint32List(), new Uint32List()];
  for (let start = 0; start < probes.length; start += BATCH_SIZE) {
    for (const [probe, box] of await shapes.boxesOf(probes.subarray(start, start + BATCH_SIZE))) {
      await deadline.pause();
      for (const literal of await shapes.meeting(areasNear(box, test))) {
        lefts.push(probe);
        rights.push(literal);
      }
      if (lefts.length < BATCH_SIZE) continue;
      yield* pairBatches(probeName, lefts, name, rights);
      [lefts, rights] = [new Uint32List(), new Uint32List()];
    }
  }
  yield* pairBatches(probeName, lefts, name, rights);
}

function pairBatches(leftName: string, lefts: Uint32List, rightName: string, rights: Uint32List): Iterable<Batch> {
  const columns = new Map([
    [leftName, lefts.toArray()],
    [rightName, rights.toArray()],
  ]);
  return splitBatch({ size: lefts.length, columns });
}

async function* checkPairs(
  given: Batch,
  { name, shapes }: IndexedVariable,
  otherName: string,
  test: Nearness,
  { deadline }: OperatorContext,
): AsyncGenerator<Batch> {
  const [targetBoxes, otherBoxes] = [
    await shapes.boxesOf(columnOf(given, name)),
    await shapes.boxesOf(columnOf(given, otherName)),
  ];
  for (const batch of splitBatch(given)) {
    await deadline.pause();
    const [targets, others] = [columnOf(batch, name), columnOf(batch, otherName)];
    const near = filterBatch(batch, (row) => {
      const box = otherBoxes.get(others[row]);
      return box !== undefined && meetsAny(areasNear(box, test), targetBoxes.get(targets[row]));
    });
    if (near.size > 0) yield near;
  }
}

function areasNear(box: GridBox, { metres }: Nearness): GridBox[] {
  return metres === undefined ? [box] : boxesWithin(metres, box);
}

function meetsAny(areas: readonly GridBox[], box: GridBox | undefined): boolean {
  return box !== undefined && areas.some((area) => boxesMeet(area, box));
}
