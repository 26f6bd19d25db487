/** Under a LIMIT, lets a search that gives its best solutions first stop early. */
import type { OrderKey, Pattern } from '../../algebra/algebra.js';
import { rewritePattern, subpatterns } from '../../algebra/traverse.js';
import { inScopeVariables } from '../../algebra/variables.js';
import type { CustomOperator } from '../../extension.js';
import { isRanked, type RankedOperator } from '../../ranked-operator.js';
import type { Flow } from '../flow.js';
import type { Step } from '../plan.js';
import type { Planning, Scope } from '../scope.js';

/** Only the first `limit` rows are needed. With `distinctOn`, rows that agree in those variables count as one. */
export interface Demand {
  readonly limit: number;
  readonly distinctOn?: readonly string[];
}

const EMPTY_GROUP: Pattern = { kind: 'bgp', triples: [] };

/**
 * A flow that has at least the first rows of the sort, if a search's score is its first key. `whole` has all the
 * rows, and is kept where the rest of the group leaves the search so few subjects that it is cheaper.
 */
export async function planTopK(
  planning: Planning,
  { input, keys }: { readonly input: Pattern; readonly keys: readonly OrderKey[] },
  scope: Scope,
  whole: Flow,
  { limit, distinctOn }: Demand,
): Promise<Flow> {
  const { expression, descending } = keys[0];
  if (limit === Infinity || !descending || expression.kind !== 'variable') return whole;
  const search = searchScoring(expression.name, input);
  if (!search) return whole;

  const hits = await search.estimateRows(planning.context);
  const likelyRows = Math.ceil(limit * Math.max(1, hits / Math.max(1, whole.rows)));
  const operator = bestFirst(search, likelyRows);
  const flow = await planning.alone(replaced(input, search, { kind: 'custom', operator }), scope);
  const [first, ...body] = flow.steps;
  if (first.kind !== 'custom' || first.operator !== operator || !body.every(treatsRowsApart)) return whole;
  if (whole.steps[0].kind !== 'custom' && whole.cost < flow.cost) return whole;

  const tiesOn = keys.length > 1 ? expression.name : undefined;
  const binds = body.flatMap((step) => step.binds);
  const topK: Step = { kind: 'topK', body, limit, distinctOn, tiesOn, binds, estimatedRows: flow.rows };
  return { ...flow, steps: [first, topK] };
}

/** Whether a flow from `planTopK` needs no sort: the hits come best first, and no step or further key changes that. */
export function isSortedBySearch({ steps }: Flow): boolean {
  const last = steps.at(-1);
  return last?.kind === 'topK' && last.body.length === 0 && last.tiesOn === undefined;
}

/** Without a sort, it is enough to tell a search that starts the flow how little of it will be read. */
export function withLikelyRows(flow: Flow, limit: number): Flow {
  const [first, ...rest] = flow.steps;
  if (limit === Infinity || flow.steps.length === 0 || first.kind !== 'custom' || !isRanked(first.operator))
    return flow;
  if (!rest.every(treatsRowsApart)) return flow;
  return { ...flow, steps: [{ ...first, operator: bestFirst(first.operator, limit) }, ...rest] };
}

/** The search that alone gives this variable its values. */
function searchScoring(variable: string, input: Pattern): RankedOperator | undefined {
  const search = subpatterns(input)
    .flatMap((pattern) => (pattern.kind === 'custom' ? pattern.operator : []))
    .filter(isRanked)
    .find(({ ranking }) => ranking.scoreVariable === variable);
  if (!search || (search.needs ?? []).length > 0) return undefined;
  return inScopeVariables(replaced(input, search, EMPTY_GROUP)).includes(variable) ? undefined : search;
}

function replaced(input: Pattern, search: CustomOperator, replacement: Pattern): Pattern {
  return rewritePattern(input, (part) => (part.kind === 'custom' && part.operator === search ? replacement : part));
}

/** The same search, for a reader that will probably stop after `likelyRows`. It accepts no bound subjects. */
function bestFirst(search: RankedOperator, likelyRows: number): CustomOperator {
  const { indexName, variables, alwaysBound, needs, readsActiveGraph } = search;
  return {
    label: `${search.label}, best first`,
    indexName,
    variables,
    alwaysBound,
    needs,
    readsActiveGraph,
    estimateRows: async (context) => Math.min(likelyRows, await search.estimateRows(context)),
    // One more shows whether the last is tied.
    run: (context, given) => search.run(context, given, likelyRows + 1),
  };
}

/** Whether the step gives the same rows when its input comes in several runs, and keeps their variables. */
function treatsRowsApart(step: Step): boolean {
  switch (step.kind) {
    case 'seek':
    case 'hashJoin':
    case 'closure':
    case 'union':
    case 'optional':
    case 'exists':
    case 'filter':
    case 'extend':
    case 'unify':
      return true;
    case 'custom':
      // Another kind of operator may call a remote service, or have a ceiling for each run.
      return isRanked(step.operator);
    default:
      return false;
  }
}
