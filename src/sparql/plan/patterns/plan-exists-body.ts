/**
 * EXISTS substitutes the variables that a row binds. One that the row leaves unbound is an ordinary variable of the
 * pattern, with the usual scope. So where rows may differ in that, each kind of row gets a plan of its own.
 */
import type { Expression, Pattern } from '../../algebra/algebra.js';
import { subpatterns } from '../../algebra/traverse.js';
import { inScopeVariables } from '../../algebra/variables.js';
import { bodyOf, type Flow, narrowedTo, withStep } from '../flow.js';
import type { Planning, Scope } from '../scope.js';

/** These only match and join, so they treat a substituted variable like any other. */
const BLIND_TO_SCOPE = new Set<Pattern['kind']>(['bgp', 'join', 'union', 'graph', 'values']);

export async function planExistsBody(planning: Planning, start: Flow, pattern: Pattern, scope: Scope): Promise<Flow> {
  const name = scope.parameters.find((parameter) => !start.certain.has(parameter) && scopeMatters(pattern, parameter));
  if (name === undefined) return planning.join(start, pattern, scope);

  const isBound: Expression = { kind: 'builtin', name: 'bound', args: [{ kind: 'variable', name }] };
  const rowsWhere = (condition: Expression) =>
    withStep(bodyOf(start), { kind: 'filter', condition }, { rows: start.rows / 2 });
  const othersOf = (names: Iterable<string>) => [...names].filter((other) => other !== name);
  const bound = { ...rowsWhere(isBound), certain: new Set([...start.certain, name]) };
  const unbound = narrowedTo(rowsWhere({ kind: 'builtin', name: '!', args: [isBound] }), othersOf(start.possible));

  const first = await planExistsBody(planning, bound, pattern, scope);
  const second = await planExistsBody(planning, unbound, pattern, { ...scope, parameters: othersOf(scope.parameters) });
  const effect = { rows: first.rows + second.rows, cost: first.cost + second.cost };
  return withStep(start, { kind: 'union', branches: [first.steps, second.steps] }, effect);
}

function scopeMatters(pattern: Pattern, name: string): boolean {
  const parts = subpatterns(pattern);
  return (
    parts.some(({ kind }) => !BLIND_TO_SCOPE.has(kind)) && parts.some((part) => inScopeVariables(part).includes(name))
  );
}
