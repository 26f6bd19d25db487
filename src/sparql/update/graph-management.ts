/**
 * CLEAR, DROP, CREATE, ADD, COPY and MOVE (SPARQL 1.1 Update §3.2).
 * A named graph exists while it holds a triple, so dropping one that is not there succeeds.
 */
import { QueryError } from '../../base/errors.js';
import { termKey } from '../../rdf/term-key.js';
import type { NamedNode } from '../../rdf/terms.js';
import { rowsInSteps } from '../../storage/rows/in-steps.js';
import { rowsOf } from '../../storage/rows/rows.js';
import { NO_QUADS } from '../../store/quads/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { GraphTarget, UpdateOperation } from '../algebra/algebra.js';

export async function clearGraphs(target: GraphTarget | 'named' | 'all', transaction: Transaction): Promise<void> {
  if (target === 'all') return transaction.removeMatches({});
  if (target === 'named') return transaction.removeMatches('named');
  const graph = await existingGraph(target, transaction.snapshot);
  if (graph !== undefined) await transaction.removeMatches({ graph });
}

export async function createGraph(
  { graph, silent }: { graph: NamedNode; silent: boolean },
  transaction: Transaction,
): Promise<void> {
  if (!silent && (await existingGraph(graph, transaction.snapshot)) !== undefined) {
    throw new QueryError(`the graph <${graph.value}> exists already`);
  }
}

export async function transferGraph(
  { kind, from, to, silent }: Extract<UpdateOperation, { from: GraphTarget }>,
  transaction: Transaction,
): Promise<void> {
  if (from === 'default' ? to === 'default' : to !== 'default' && from.equals(to)) return;
  const source = await existingGraph(from, transaction.snapshot);
  if (source === undefined) {
    // A mistyped source would otherwise wipe the destination of a COPY or a MOVE.
    if (silent || from === 'default') return;
    throw new QueryError(`there is no graph <${from.value}> to ${kind} from`);
  }

  if (kind !== 'add') await clearGraphs(to, transaction);
  const destination = to === 'default' ? NO_TERM : (await transaction.addTerms([termKey(to)]))[0];
  await transaction.whileReading(async ({ quads }) => {
    for await (const moved of rowsInSteps(quads.match({ graph: source }), transaction.quadsPerStep)) {
      const insert = rowsOf([...moved.columns.slice(0, -1), new Uint32Array(moved.size).fill(destination)]);
      await transaction.change({ remove: kind === 'move' ? moved : NO_QUADS, insert });
    }
  });
}

/** The default graph always exists. */
export async function existingGraph(target: GraphTarget, snapshot: Snapshot): Promise<number | undefined> {
  if (target === 'default') return NO_TERM;
  const [id] = await snapshot.idsOf([target]);
  return id !== NO_TERM && (await snapshot.quads.hasNamedGraph(id)) ? id : undefined;
}
