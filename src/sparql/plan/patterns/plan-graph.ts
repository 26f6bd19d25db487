/** Plans GRAPH (SPARQL 1.1 §18.6): the pattern in each graph by itself, then joined with the graph's name. */
import type { NamedNode, Variable } from '../../../rdf/terms.js';
import type { PatternOf } from '../../algebra/algebra.js';
import { alwaysBound } from '../../algebra/variables.js';
import { type Flow, narrowedTo, withStep } from '../flow.js';
import type { GraphScope } from '../plan.js';
import type { PendingFilter, Planning, Scope } from '../scope.js';
import { applyFilters, splitFilters } from './plan-expressions.js';
import { withGraphBound } from './plan-graph-variable.js';

/** No graphs at all, if the dataset has none of this name. */
export async function graphsNamed({ context, dataset }: Planning, name: NamedNode | Variable): Promise<GraphScope> {
  if (name.termType === 'Variable') return { kind: 'variable', variable: name.value, among: dataset.namedGraphs };
  const id = await context.terms.idOf(name);
  if (dataset.hiddenGraphs?.includes(id)) return { kind: 'some', graphs: [id] };
  const exists = dataset.namedGraphs?.includes(id) ?? (await context.snapshot.quads.hasNamedGraph(id));
  return { kind: 'some', graphs: exists ? [id] : [] };
}

export async function planGraph(
  planning: Planning,
  input: Flow,
  pattern: PatternOf<'graph'>,
  scope: Scope,
  filters: readonly PendingFilter[],
): Promise<Flow> {
  const graphs = await graphsNamed(planning, pattern.name);
  if (graphs.kind !== 'variable') {
    const exists = graphs.kind === 'all' || graphs.graphs.length > 0;
    const flow = exists ? input : withStep(input, { kind: 'slice', offset: 0, limit: 0 }, { rows: 0 });
    return planning.join(flow, pattern.input, { ...scope, graphs }, filters);
  }

  // The pattern itself must not see the variable, which may be unbound or bound to something else in there.
  const hidden = planning.variable('graph', pattern);
  const inner: Scope = { ...scope, graphs: { ...graphs, variable: hidden } };
  const start = input.certain.has(graphs.variable)
    ? await enterKnownGraph(planning, input, graphs.variable, hidden, inner)
    : input;
  const { ready, waiting } = splitFilters(filters, input, alwaysBound(pattern.input));
  const matched = await withGraphBound(planning, await planning.join(start, pattern.input, inner, ready), inner);
  const named = withStep(matched, { kind: 'unify', from: hidden, to: graphs.variable }, { binds: [graphs.variable] });
  const remaining = [...named.possible].filter((name) => name !== hidden);
  return applyFilters(planning, narrowedTo(named, remaining), waiting);
}

/** Copies the graph's name to the hidden variable, and keeps the rows where it names a graph of the dataset. */
async function enterKnownGraph(
  planning: Planning,
  flow: Flow,
  variable: string,
  hidden: string,
  inner: Scope,
): Promise<Flow> {
  const bindings = [{ variable: hidden, expression: { kind: 'variable', name: variable } as const }];
  const copied = await withGraphBound(
    planning,
    withStep(flow, { kind: 'extend', bindings }, { mayBind: [hidden] }),
    inner,
  );
  return { ...copied, rows: flow.rows };
}
