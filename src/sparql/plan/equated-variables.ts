/** `FILTER(?a = ?b)` is often a join in disguise. Left as it is, it would test every row of a cross product. */
import { type Variable, variable } from '../../rdf/terms.js';
import type { Expression, Pattern, PatternTerm } from '../algebra/algebra.js';
import { inScopeVariables, variablesAmong } from '../algebra/variables.js';
import type { Flow } from './flow.js';

/** Filter(condition, pattern) without the filter: one variable stands for both, and is copied to the other at the end. */
export function withEquated(pattern: Pattern, condition: Expression, flow: Flow): Pattern | undefined {
  if (pattern.kind !== 'bgp' || condition.kind !== 'builtin') return undefined;
  if (condition.name !== '=' && condition.name !== 'sameterm') return undefined;
  const names = condition.args.flatMap((argument) => (argument.kind === 'variable' ? argument.name : []));
  const isOwn = (name: string) => inScopeVariables(pattern).includes(name) && !flow.possible.has(name);
  if (new Set(names).size !== 2 || !names.every(isOwn)) return undefined;

  // Two literals may be equal without being the same term.
  const neverLiterals = variablesAmong(pattern.triples.flatMap(({ subject, predicate }) => [subject, predicate]));
  if (condition.name === '=' && !names.some((name) => neverLiterals.includes(name))) return undefined;

  const [kept, copy] = names;
  const renamed = <Slot extends PatternTerm>(term: Slot): Slot | Variable =>
    term.termType === 'Variable' && term.value === copy ? variable(kept) : term;
  const triples = pattern.triples.map(({ subject, predicate, object }) => ({
    subject: renamed(subject),
    predicate: renamed(predicate),
    object: renamed(object),
  }));
  const expression = { kind: 'variable', name: kept } as const;
  return { kind: 'extend', input: { kind: 'bgp', triples }, variable: copy, expression };
}
