/** Takes a join apart into the operands that may be put in any order. */
import type { Pattern } from '../../algebra/algebra.js';
import { inScopeVariables, termsOfTriple } from '../../algebra/variables.js';
import { sourcesOfFewValues, withKnownValues } from '../estimates/known-values.js';
import type { Flow } from '../flow.js';
import { graphsNamed } from '../patterns/plan-graph.js';
import { type TripleOperand, tripleOperand } from '../patterns/plan-triple.js';
import { variablesOfMatch } from '../plan.js';
import type { PendingFilter, Planning, Scope } from '../scope.js';
import { acceptedValues } from './filter-values.js';

export type Operand = TripleOperand | { readonly pattern: Pattern };

export async function joinOperands(
  planning: Planning,
  input: Flow,
  pattern: Pattern,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Operand[]> {
  const operands = await withBetterEstimates(planning, await operandsOf(planning, pattern, scope));
  return [...operands, ...valuesOfFilters(filters, operands, input)];
}

async function operandsOf(
  planning: Planning,
  pattern: Pattern,
  scope: Scope,
  operands: Operand[] = [],
): Promise<Operand[]> {
  const isPlainGraph = pattern.kind === 'graph' && pattern.input.kind === 'bgp' && pattern.input.triples.length > 0;
  if (isPlainGraph) {
    await operandsOf(
      planning,
      pattern.input,
      { ...scope, graphs: await graphsNamed(planning, pattern.name) },
      operands,
    );
  } else if (pattern.kind === 'join') {
    for (const input of pattern.inputs) await operandsOf(planning, input, scope, operands);
  } else if (pattern.kind === 'bgp') {
    // One visit to the dictionary for all constants is quicker than one for each.
    await planning.context.terms.idsOf(
      pattern.triples.flatMap(termsOfTriple).filter((term) => term.termType !== 'Variable'),
    );
    for (const triple of pattern.triples) {
      await planning.context.deadline.pause();
      operands.push(await tripleOperand(planning, triple, scope.graphs));
    }
  } else {
    operands.push({ pattern });
  }
  return operands;
}

async function withBetterEstimates({ context }: Planning, operands: Operand[]): Promise<Operand[]> {
  // Of two operands the small one goes first, whatever it leads to.
  if (operands.length <= 2) return operands;
  const sources = sourcesOfFewValues(operands.filter((operand) => 'match' in operand));
  if (sources.size === 0) return operands;
  const improved: Operand[] = [];
  for (const operand of operands) {
    improved.push('match' in operand ? await withKnownValues(context.snapshot.quads, operand, sources) : operand);
    await context.deadline.pause();
  }
  return improved;
}

/** Only for variables that these triple patterns bind. The filters stay, since they cost little on what is left. */
function valuesOfFilters(filters: readonly PendingFilter[], operands: readonly Operand[], input: Flow): Operand[] {
  if (filters.length === 0) return [];
  const variables = operands
    .flatMap((operand) => ('match' in operand ? variablesOfMatch(operand.match) : []))
    .filter((name) => !input.possible.has(name));
  return filters.flatMap(({ condition }) => acceptedValues(condition, variables) ?? []).map((pattern) => ({ pattern }));
}

export function variablesOf(operand: Operand): readonly string[] {
  return 'match' in operand ? variablesOfMatch(operand.match) : inScopeVariables(operand.pattern);
}
