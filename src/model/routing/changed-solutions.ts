import type { Query } from '../../sparql/algebra/algebra.js';
import { type Batch, columnOf, concatBatches, filterBatch } from '../../sparql/batch.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import { filterRows, type Rows } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import { PREDICATE } from '../../store/quads/quad-orders.js';
import { without } from '../../store/quads/quad-rows.js';
import { FIRST_LOCAL_ID } from '../../store/terms/dictionary.js';
import { idsOfIris, keepListed } from './apply-filter.js';
import type { DeltaRule, Hop } from './delta-rules.js';
import { distinctSolutions, matchTrigger } from './match-trigger.js';
import { predicatesRead, selectedVariables } from './query-shape.js';
import { QueryVersion } from './query-version.js';
import type { RoutingContext, StoreChange } from './store-change.js';
import { deltaPlanOf } from './write-cost.js';

export interface ChangedSolutions {
  /** The version that has these solutions. */
  readonly side: 'before' | 'after';
  readonly batch: Batch;
  readonly terms: QueryTerms;
}

/**
 * Every solution of a SELECT that came or went. Some may repeat, or be in the other version too, where other quads
 * give them: `QueryVersion.near` tells.
 */
export function changedSolutions(
  query: Query,
  change: StoreChange,
  context: RoutingContext,
): AsyncIterable<ChangedSolutions> {
  const versions = {
    // With one dictionary, a stored term has the same id on both sides.
    before: new QueryVersion(query, change.before.withDictionary(change.after.dictionary), context),
    after: new QueryVersion(query, change.after, context),
  };
  const { rules, obstacles } = deltaPlanOf(query);
  return obstacles.length === 0 ? byDeltaRules(rules, change, versions) : byRunningAgain(query, change, versions);
}

type Versions = Readonly<Record<ChangedSolutions['side'], QueryVersion>>;

const SIDES = ['before', 'after'] as const;

async function* byDeltaRules(
  rules: readonly DeltaRule[],
  change: StoreChange,
  versions: Versions,
): AsyncGenerator<ChangedSolutions> {
  for await (const { removed, added } of change.pieces()) {
    for (const { trigger, hops, pattern } of rules) {
      const matches = {
        before: await matchTrigger(trigger, removed, change.after),
        after: await matchTrigger(trigger, added, change.after),
      };
      const keys =
        hops.length > 0 ? await followHops(hops, concatBatches([matches.before, matches.after]), versions) : undefined;
      for (const side of SIDES) {
        const given = keys ?? matches[side];
        if (given.size === 0) continue;
        yield { side, batch: await versions[side].solutionsOf(pattern, given), terms: versions[side].terms };
      }
    }
  }
}

async function followHops(hops: readonly Hop[], start: Batch, versions: Versions): Promise<Batch> {
  let rows = start;
  for (const { pattern, keys } of hops) {
    if (rows.size === 0) break;
    const found: Batch[] = [];
    for (const side of SIDES) found.push(await versions[side].solutionsOf(pattern, rows, keys));
    const reached = concatBatches(found);
    rows = distinctSolutions(filterBatch(reached, hasStoredTermsOnly([...reached.columns.values()])));
  }
  return rows;
}

async function* byRunningAgain(
  query: Query,
  change: StoreChange,
  versions: Versions,
): AsyncGenerator<ChangedSolutions> {
  if (!(await readsChangedQuad(query, change))) return;
  const variables = selectedVariables(query);
  const rows = {
    before: sortedRows(await versions.before.all(), variables),
    after: sortedRows(await versions.after.all(), variables),
  };
  for (const side of SIDES) {
    const others = side === 'before' ? rows.after : rows.before;
    const { size, columns } = without(rows[side], filterRows(others, hasStoredTermsOnly(others.columns)));
    const batch = { size, columns: new Map(variables.map((name, position) => [name, columns[position]])) };
    yield { side, batch, terms: versions[side].terms };
  }
}

export async function readsChangedQuad(query: Query, change: StoreChange): Promise<boolean> {
  const predicates = predicatesRead(query);
  const ids = predicates && (await idsOfIris(predicates, change.after));
  for await (const { removed, added } of change.pieces()) {
    if (!ids || [removed, added].some((quads) => keepListed(quads, PREDICATE, ids).size > 0)) return true;
  }
  return false;
}

function sortedRows(batch: Batch, variables: readonly string[]): Rows {
  const columns = variables.map((name) => columnOf(batch, name));
  return sortUnique({ keyColumns: columns.length }, { size: batch.size, columns });
}

/** The ids of computed terms cannot be compared between two runs. */
function hasStoredTermsOnly(columns: readonly Uint32Array[]): (row: number) => boolean {
  return (row) => columns.every((column) => column[row] < FIRST_LOCAL_ID);
}
