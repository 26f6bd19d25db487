/**
 * Inside `GRAPH ?g`, a hidden variable holds the active graph. The first triple pattern binds it as a side effect.
 * Anything else that must know the graph first has all named graphs listed.
 */
import { batchOfColumn } from '../../batch.js';
import { type Flow, UNIT_FLOW, withStep } from '../flow.js';
import { withHashJoin } from '../joins/hash-join-step.js';
import type { Planning, Scope } from '../scope.js';

export function graphVariableOf({ graphs }: Scope): string[] {
  return graphs.kind === 'variable' ? [graphs.variable] : [];
}

export async function withGraphBound(planning: Planning, flow: Flow, { graphs }: Scope): Promise<Flow> {
  if (graphs.kind !== 'variable' || flow.certain.has(graphs.variable)) return flow;
  const ids = graphs.among ? Uint32Array.from(graphs.among) : await planning.context.snapshot.quads.namedGraphs();
  const batch = batchOfColumn(graphs.variable, ids);
  const listing = withStep(UNIT_FLOW, { kind: 'values', batch }, { rows: ids.length, binds: [graphs.variable] });
  return withHashJoin(flow, listing, []);
}
