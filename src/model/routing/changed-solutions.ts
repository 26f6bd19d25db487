import type { Query } from '../../sparql/algebra/algebra.js';
import { type Batch, columnOf } from '../../sparql/batch.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import { filterRows, type Rows } from '../../storage/rows.js';
import { sortUnique } from '../../storage/sort-rows.js';
import { FIRST_LOCAL_ID } from '../../store/dictionary.js';
import { PREDICATE } from '../../store/quad-orders.js';
import { idsOfIris, keepListed } from './apply-filter.js';
import { deltaRules, matchTrigger } from './delta-rules.js';
import { without } from './quad-rows.js';
import { bodyOf, isIncremental, predicatesRead, selectedVariables } from './query-shape.js';
import { QueryVersion } from './query-version.js';
import type { RoutingContext, StoreChange } from './store-change.js';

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
  return isIncremental(query) ? byDeltaRules(query, change, versions) : byRunningAgain(query, change, versions);
}

type Versions = Readonly<Record<ChangedSolutions['side'], QueryVersion>>;

async function* byDeltaRules(query: Query, change: StoreChange, versions: Versions): AsyncGenerator<ChangedSolutions> {
  const rules = deltaRules(bodyOf(query));
  for await (const { removed, added } of change.pieces()) {
    for (const side of ['before', 'after'] as const) {
      for (const { trigger, pattern } of rules) {
        const given = await matchTrigger(trigger, side === 'before' ? removed : added, change.after);
        if (given.size === 0) continue;
        yield { side, batch: await versions[side].solutionsOf(pattern, given), terms: versions[side].terms };
      }
    }
  }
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
  for (const side of ['before', 'after'] as const) {
    const { size, columns } = without(rows[side], withStoredTermsOnly(side === 'before' ? rows.after : rows.before));
    const batch = { size, columns: new Map(variables.map((name, position) => [name, columns[position]])) };
    yield { side, batch, terms: versions[side].terms };
  }
}

async function readsChangedQuad(query: Query, change: StoreChange): Promise<boolean> {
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
function withStoredTermsOnly(rows: Rows): Rows {
  return filterRows(rows, (row) => rows.columns.every((column) => column[row] < FIRST_LOCAL_ID));
}
