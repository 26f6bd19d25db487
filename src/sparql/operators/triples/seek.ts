/** Joins its input with a triple pattern by looking the rows up in a quad order. On the empty solution it is a scan. */
import { isAscending } from '../../../storage/column-search.js';
import { allPositions, rowsOf } from '../../../storage/rows.js';
import { sortedPositions } from '../../../storage/sort-rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { type Batch, BATCH_SIZE, batchOfColumn, sliceBatch } from '../../batch.js';
import { type StepOf, variablesOfMatch } from '../../plan/plan.js';
import type { Operator, RunContext } from '../operator.js';
import { partitionByBound } from '../partition.js';
import { type AccessPath, accessPath } from './access-path.js';
import { keyRuns } from './key-runs.js';
import { type Matcher, Matches } from './matches.js';
import { TableMatcher } from './range-table.js';
import { RangeTables } from './range-tables.js';
import { TreeMatcher } from './tree-matcher.js';

/** Batches start small and grow, so that a LIMIT or an ASK ends the work early. */
const FIRST_BATCH_SIZE = 64;
const BATCH_GROWTH = 8;
/** Fewer look-ups than this are too far apart to gain from being in order. */
const FEWEST_ROWS_TO_SORT = 128;

const AS_GIVEN = allPositions(BATCH_SIZE);

export function seek(step: StepOf<'seek'>, { snapshot: { quads }, deadline }: RunContext): Operator {
  const { drops = [], ignoresCopies = false } = step;
  const variables = variablesOfMatch(step.match);
  let tables: RangeTables | undefined;
  let batchSize = FIRST_BATCH_SIZE;

  /** For keys that are out of order: a table once that pays, and until then a sort. */
  async function scatteredMatcher(matches: Matches, tree: Tree, keys: Uint32Array): Promise<Matcher> {
    tables ??= new RangeTables(deadline);
    const table = await tables.tableFor(tree, matches.path, keys.length);
    if (table) return new TableMatcher(matches, table, keys);
    const order = step.keepsOrder ? asGiven(keys.length) : sortedPositions({ keyColumns: 1 }, rowsOf([keys]));
    return new TreeMatcher(matches, tree.cursor(), order);
  }

  /** Hands on the columns of the leaves themselves. */
  async function* scan(tree: Tree, { constants, outputs }: AccessPath): AsyncGenerator<Batch> {
    const prefix = { ids: constants };
    const cursor = tree.cursor();
    let pending = cursor.seek(prefix);
    for (;;) {
      if (pending) await pending;
      if (!cursor.isAt(prefix)) return;
      const { rows, index } = cursor;
      const end = Math.min(cursor.endOf(prefix), index + batchSize);
      const columns = new Map(outputs.map(({ variable, column }) => [variable, rows.columns[column]]));
      batchSize = Math.min(BATCH_SIZE, BATCH_GROWTH * batchSize);
      yield sliceBatch({ size: rows.size, columns }, index, end);
      const pause = deadline.pause();
      if (pause) await pause;
      pending = cursor.advanceTo(end);
    }
  }

  async function* scanDistinct(tree: Tree, { constants, outputs }: AccessPath): AsyncGenerator<Batch> {
    for await (const { keys } of keyRuns(tree, constants)) {
      yield batchOfColumn(outputs[0].variable, keys);
      await deadline.pause();
    }
  }

  return async function* (input) {
    for await (const batch of input) {
      for (const part of partitionByBound(batch, variables)) {
        const path = accessPath(step, part, quads);
        const tree = quads.tree(path.order);
        const stopsAtFirst = ignoresCopies && path.outputs.length === 0;
        if (part.size === 1 && part.columns.size === 0 && path.tests.length === 0 && !stopsAtFirst) {
          const isByNextColumn = path.outputs.length === 1 && path.outputs[0].column === path.prefix.length;
          const hasCopies = path.prefix.length < 2;
          yield* ignoresCopies && isByNextColumn && hasCopies ? scanDistinct(tree, path) : scan(tree, path);
          continue;
        }

        const matches = new Matches(part, path, drops, stopsAtFirst);
        const matcher =
          path.keys && part.size >= FEWEST_ROWS_TO_SORT && !isAscending(path.keys)
            ? await scatteredMatcher(matches, tree, path.keys)
            : new TreeMatcher(matches, tree.cursor(), asGiven(part.size));
        while (!matcher.done) {
          const capacity = Math.min(BATCH_SIZE, Math.max(batchSize, part.size));
          matches.begin(capacity);
          for (let pending = matcher.fill(); pending; pending = matcher.fill()) await pending;
          const found = matches.take();
          if (!matcher.done) batchSize = Math.min(BATCH_SIZE, BATCH_GROWTH * capacity);
          if (found.size > 0) yield found;
          const pause = deadline.pause();
          if (pause) await pause;
        }
      }
    }
  };
}

function asGiven(size: number): Uint32Array {
  return size <= AS_GIVEN.length ? AS_GIVEN.subarray(0, size) : allPositions(size);
}
