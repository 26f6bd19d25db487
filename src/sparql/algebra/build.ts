/** Builders that leave out the nodes which would do nothing. */
import type { Expression, Pattern } from './algebra.js';

export function joinOf(inputs: readonly Pattern[]): Pattern {
  if (inputs.length === 0) return { kind: 'bgp', triples: [] };
  return inputs.length === 1 ? inputs[0] : { kind: 'join', inputs };
}

export function conjunctsOf(condition: Expression): readonly Expression[] {
  return condition.kind === 'builtin' && condition.name === '&&' ? condition.args : [condition];
}

export function conjunctionOf(conditions: readonly Expression[]): Expression | undefined {
  if (conditions.length <= 1) return conditions.at(0);
  return { kind: 'builtin', name: '&&', args: conditions.flatMap(conjunctsOf) };
}

export function filterOf(input: Pattern, conditions: readonly Expression[]): Pattern {
  const condition = conjunctionOf(conditions);
  return condition ? { kind: 'filter', input, condition } : input;
}
