import { Uint32List } from '../../../../storage/rows/rows-builder.js';
import { gather, gatherRows, positionsWhere, rowsOf } from '../../../../storage/rows/rows.js';
import { sortedPositions, sortRows } from '../../../../storage/rows/sort-rows.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../../../../store/quads/quad-orders.js';
import { isText, withoutGeometries } from '../../engine-rules.js';
import type { EngineSettings, SearchContext } from '../../text-engine.js';
import { AnalyzedLiterals } from './analyzed-literals.js';

const NOT_TEXT = 0xffffffff;

/** Statements with a text, sorted as postings are: by subject, graph, predicate and literal. */
export interface AnalyzedStatements {
  readonly size: number;
  readonly subjects: Uint32Array;
  readonly graphs: Uint32Array;
  readonly predicates: Uint32Array;
  readonly literalIds: Uint32Array;
  /** Each statement's number in `literals`. */
  readonly literalNumbers: Uint32Array;
  readonly literals: AnalyzedLiterals;
}

/** Keeps the quads that a text index holds, and analyzes each distinct literal among them once. */
export async function analyzeStatements(
  offered: QuadRows,
  settings: EngineSettings,
  context: SearchContext,
): Promise<AnalyzedStatements> {
  const quads = await withoutGeometries(offered, settings, context.snapshot);

  const literals = new AnalyzedLiterals(settings);
  const numbers = await analyzeObjects(quads.columns[OBJECT], literals, context);
  const columns = [SUBJECT, GRAPH, PREDICATE, OBJECT].map((position) => quads.columns[position]);
  const withText = positionsWhere(quads.size, (row) => numbers[row] !== NOT_TEXT);
  // The quads came sorted by subject, predicate and object, and the sort is stable.
  const statements = sortRows({ keyColumns: 2 }, gatherRows(rowsOf([...columns, numbers]), withText));
  const [subjects, graphs, predicates, literalIds, literalNumbers] = statements.columns;
  return { size: statements.size, subjects, graphs, predicates, literalIds, literalNumbers, literals };
}

/** Gives each object's number in `literals`. */
async function analyzeObjects(
  objects: Uint32Array,
  literals: AnalyzedLiterals,
  { snapshot, deadline }: SearchContext,
): Promise<Uint32Array> {
  const { ids, uses, indexOfRow } = distinctObjects(objects);
  await deadline.pause();
  const numbers = new Uint32Array(ids.length).fill(NOT_TEXT);
  for await (const { start, terms } of snapshot.dictionary.termsInOrder(ids)) {
    await deadline.pause();
    terms.forEach((term, offset) => {
      if (!isText(term)) return;
      numbers[start + offset] = literals.size;
      literals.add(ids[start + offset], term, uses[start + offset]);
    });
  }
  return gather(numbers, indexOfRow);
}

function distinctObjects(objects: Uint32Array): { ids: Uint32Array; uses: Uint32Array; indexOfRow: Uint32Array } {
  const ids = new Uint32List();
  const uses = new Uint32Array(objects.length);
  const indexOfRow = new Uint32Array(objects.length);
  const order = sortedPositions({ keyColumns: 1 }, rowsOf([objects]));
  for (let rank = 0; rank < order.length; rank++) {
    const row = order[rank];
    if (rank === 0 || objects[row] !== ids.get(ids.length - 1)) ids.push(objects[row]);
    indexOfRow[row] = ids.length - 1;
    uses[ids.length - 1]++;
  }
  return { ids: ids.toArray(), uses, indexOfRow };
}
