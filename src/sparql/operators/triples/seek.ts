/** Joins its input with a triple pattern by looking the rows up in a quad order. On the empty solution it is a scan. */
import type { Batch } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import type { Operator, RunContext } from '../operator.js';
import { partitionByBound } from '../partition.js';
import { type AccessPath, accessPath, hasOnlyQuadTests, withoutQuadTests } from './access-path.js';
import { areScattered, lookUpOrder } from './look-up-order.js';
import { type Matcher, MatchReader } from './match-reader.js';
import { Matches } from './matches.js';
import { TableMatcher } from './range-table.js';
import { RangeTables } from './range-tables.js';
import { hasRuns, scan, scanDistinct } from './scan.js';
import { TreeMatcher } from './tree-matcher.js';

export function seek(step: StepOf<'seek'>, { snapshot: { quads }, deadline }: RunContext): Operator {
  const { drops, ignoresCopies } = step;
  const reader = new MatchReader(deadline);
  let tables: RangeTables | undefined;

  const stopsAtFirst = (path: AccessPath) => ignoresCopies && path.outputs.length === 0;
  const matchesOf = (input: Batch, path: AccessPath) => new Matches(input, path, drops, stopsAtFirst(path));

  /** For keys that are out of order: a table once that pays, and until then a sort. */
  async function scatteredMatcher(input: Batch, path: AccessPath, keys: Uint32Array): Promise<Matcher> {
    const tree = quads.tree(path.order);
    tables ??= new RangeTables(deadline);
    const table = await tables.tableFor(tree, path, keys.length);
    if (table) return new TableMatcher(matchesOf(input, withoutQuadTests(path)), table, keys);
    return new TreeMatcher(matchesOf(input, path), tree.cursor(), lookUpOrder(step, keys, keys.length));
  }

  return async function* (input) {
    for await (const batch of input) {
      for (const part of partitionByBound(batch, step.uncertain)) {
        const path = accessPath(step, part, quads);
        const tree = quads.tree(path.order);
        if (part.size === 1 && part.columns.size === 0 && hasOnlyQuadTests(path) && !stopsAtFirst(path)) {
          yield* ignoresCopies && hasRuns(path) ? scanDistinct(tree, path, deadline) : scan(tree, path, deadline);
          continue;
        }

        const matcher =
          path.keys && areScattered(path.keys)
            ? await scatteredMatcher(part, path, path.keys)
            : new TreeMatcher(matchesOf(part, path), tree.cursor(), lookUpOrder(step, path.keys, part.size));
        while (!matcher.done) {
          const found = await reader.next(matcher);
          if (found.size > 0) yield found;
        }
      }
    }
  };
}
