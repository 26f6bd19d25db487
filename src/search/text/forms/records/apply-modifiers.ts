/** Tells the record searches of a query about its `TEXTLIMIT` and its `SCORE(?t)`, as `qlever-syntax.ts` left them. */
import type { Pattern } from '../../../../sparql/algebra/algebra.js';
import { childrenOf, expressionsOf, mapChildren, subpatterns } from '../../../../sparql/algebra/traverse.js';
import { expressionVariables, inScopeVariables } from '../../../../sparql/algebra/variables.js';
import { scoreCallOf, TEXT_LIMIT, totalVariableOf } from './qlever-syntax.js';
import { RecordsOperator } from './records-operator.js';

export function applyModifiers(query: Pattern, warn: (warning: string) => void): Pattern {
  const all = subpatterns(query);
  const totals = [...new Set(all.flatMap(expressionsOf).flatMap(expressionVariables))].filter(scoreCallOf);
  if (totals.length === 0 && all.every((pattern) => textLimitOf(pattern) === undefined)) return query;
  const applied = apply(query, undefined, totals);
  // A search that no index answers has its own warning.
  if (all.some((pattern) => pattern.kind === 'values' && pattern.unansweredSearch)) return applied;
  for (const total of totals.filter((name) => !isBoundWhereRead(name, applied))) {
    warn(`${scoreCallOf(total)} is unbound: use it in the query or sub-select that searches that variable`);
  }
  return applied;
}

function isBoundWhereRead(name: string, query: Pattern): boolean {
  return subpatterns(query)
    .filter((pattern) => expressionsOf(pattern).flatMap(expressionVariables).includes(name))
    .some((pattern) => childrenOf(pattern).flatMap(inScopeVariables).includes(name));
}

/** A limit holds in the sub-selects that have none of their own. `wanted` are the totals that are yet to be bound. */
function apply(pattern: Pattern, limit: number | undefined, wanted: readonly string[]): Pattern {
  const ownLimit = textLimitOf(pattern);
  if (pattern.kind === 'filter' && ownLimit !== undefined) return apply(pattern.input, ownLimit, wanted);

  const operator = recordsOperatorOf(pattern);
  if (operator) {
    const { search, index } = operator;
    const total = totalVariableOf(search.textVariable);
    const isLimited = search.obeysTextLimit && search.scans.some(({ kind }) => kind === 'entity');
    const modified = {
      ...search,
      textLimit: isLimited ? limit : undefined,
      totalVariable: wanted.includes(total) ? total : undefined,
    };
    return { kind: 'custom', operator: new RecordsOperator(modified, index) };
  }

  // Only the first search on a text variable gives its total, or two would have to agree on it.
  let stillWanted = wanted;
  return mapChildren(pattern, (child) => {
    const applied = apply(child, limit, stillWanted);
    if (pattern.kind !== 'union') stillWanted = stillWanted.filter((name) => !inScopeVariables(applied).includes(name));
    return applied;
  });
}

function recordsOperatorOf(pattern: Pattern): RecordsOperator | undefined {
  return pattern.kind === 'custom' && pattern.operator instanceof RecordsOperator ? pattern.operator : undefined;
}

function textLimitOf(pattern: Pattern): number | undefined {
  if (pattern.kind !== 'filter' || pattern.condition.kind !== 'call' || pattern.condition.iri !== TEXT_LIMIT)
    return undefined;
  const count = pattern.condition.args.at(0);
  return count?.kind === 'constant' ? Number(count.term.value) : undefined;
}
