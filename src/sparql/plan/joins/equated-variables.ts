/** `FILTER(?a = ?b)` is often a join in disguise. Left as it is, it would test every row of a cross product. */
import { namedNode, type Variable, variable } from '../../../rdf/terms.js';
import { RDF, XSD } from '../../../rdf/vocabulary.js';
import type { Expression, Pattern, PatternOf, PatternTerm } from '../../algebra/algebra.js';
import { inScopeVariables, termsOfTriple, variablesAmong } from '../../algebra/variables.js';
import type { Flow } from '../flow.js';
import { withUnion } from '../patterns/plan-union.js';
import type { PendingFilter, Planning, Scope } from '../scope.js';

/** A filter that links two parts of a join which nothing else links. The pattern alone binds `copy`. */
interface Equation {
  readonly filter: PendingFilter;
  readonly kept: string;
  readonly copy: string;
  /** The two can only be equal by being the same term. */
  readonly isIdentity: boolean;
}

/** Filter(filters, Join(flow, pattern)), as `planning.join` gives it, but with such a filter as part of the join. */
export async function joinEquating(
  planning: Planning,
  flow: Flow,
  pattern: Pattern,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Flow> {
  if (pattern.kind !== 'bgp') return planning.join(flow, pattern, scope, filters);
  const equation = filters.map((filter) => equationOf(filter, pattern, flow)).find(Boolean);
  if (!equation) return planning.join(flow, pattern, scope, filters);

  const { filter, kept, copy, isIdentity } = equation;
  const others = filters.filter((other) => other !== filter);
  const equated = withEquated(pattern, equation);
  if (isIdentity) return planning.join(flow, equated, scope, others);

  // Numbers and dates are equal in many spellings, so they alone still need every pair tested.
  const test = (name: string, condition: Expression) => ({ ...filter, condition, variables: [name] });
  const isPlain = test(kept, builtin('!', hasSpellings(kept)));
  const areSpelled = [kept, copy].map((name) => test(name, hasSpellings(name)));
  return withUnion(planning, flow, scope, [
    (start) => planning.join(start, equated, scope, [isPlain, ...others]),
    (start) => planning.join(start, pattern, scope, [...areSpelled, ...filters]),
  ]);
}

function equationOf(filter: PendingFilter, pattern: PatternOf<'bgp'>, flow: Flow): Equation | undefined {
  const { condition } = filter;
  if (condition.kind !== 'builtin' || (condition.name !== '=' && condition.name !== 'sameterm')) return undefined;
  const names = condition.args.flatMap((argument) => (argument.kind === 'variable' ? argument.name : []));
  const isOwn = (name: string) => inScopeVariables(pattern).includes(name) && !flow.possible.has(name);
  const copy = names.findLast(isOwn);
  const kept = names.find((name) => name !== copy && (isOwn(name) || flow.certain.has(name)));
  if (copy === undefined || kept === undefined || linkedTo(copy, pattern, flow).has(kept)) return undefined;

  const neverLiterals = variablesAmong(pattern.triples.flatMap(({ subject, predicate }) => [subject, predicate]));
  const isIdentity = condition.name === 'sameterm' || names.some((name) => neverLiterals.includes(name));
  return { filter, kept, copy, isIdentity };
}

/** The variables that a chain of triple patterns, and of the rows so far, leads to. */
function linkedTo(name: string, { triples }: PatternOf<'bgp'>, flow: Flow): Set<string> {
  const links = [[...flow.possible], ...triples.map((triple) => variablesAmong(termsOfTriple(triple)))];
  const linked = new Set([name]);
  for (const reached of linked) {
    for (const other of links.filter((link) => link.includes(reached)).flat()) linked.add(other);
  }
  return linked;
}

/** One variable stands for both, and is copied to the other at the end. */
function withEquated(pattern: PatternOf<'bgp'>, { kept, copy }: Equation): Pattern {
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

/** Whether the value is a literal other than a string, and so may be equal to another term. */
function hasSpellings(name: string): Expression {
  const value: Expression = { kind: 'variable', name };
  const strings = [XSD.string, RDF.langString].map((iri): Expression => ({ kind: 'constant', term: namedNode(iri) }));
  return builtin('&&', builtin('isliteral', value), builtin('notin', builtin('datatype', value), ...strings));
}

function builtin(name: string, ...args: Expression[]): Expression {
  return { kind: 'builtin', name, args };
}
