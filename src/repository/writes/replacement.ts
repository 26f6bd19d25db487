import { DataError } from '../../base/errors.js';
import { isDeclaredAsTriples, type RdfSource } from '../../formats/read-rdf.js';
import { termToNTriples } from '../../formats/term-syntax.js';
import { DEFAULT_GRAPH, type GraphName } from '../../rdf/terms.js';
import { clearGraphs } from '../../sparql/update/graph-management.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { ChosenGraph } from '../graph-options.js';

/** Empties each graph that a new edition replaces, just before its first statements go in. */
export class Replacement {
  readonly #before: Snapshot;
  readonly #emptied = new Set<string | undefined>();

  /** @param target The one graph to replace, or `all`. Without it, the edition decides. */
  constructor(
    private readonly transaction: Transaction,
    private readonly target: ChosenGraph | 'all',
  ) {
    this.#before = transaction.snapshot;
  }

  async start(): Promise<void> {
    if (this.target) await clearGraphs(this.target, this.transaction);
  }

  async makeRoomFor(graphs: readonly GraphName[], source: RdfSource): Promise<void> {
    if (this.target === 'all') return;
    for (const graph of graphs) {
      if (this.target) refuseOtherGraph(graph, this.target, source);
      else if (!this.#emptied.has(keyOf(graph))) await this.#empty(graph);
    }
  }

  /** A file of triples is an edition of the default graph even if it has none. */
  async makeRoomForEmpty(source: RdfSource): Promise<void> {
    if (isDeclaredAsTriples(source) && !this.target && !this.#emptied.has(keyOf(DEFAULT_GRAPH)))
      await this.#empty(DEFAULT_GRAPH);
  }

  /** What both editions have counts as neither. */
  async netCounts(): Promise<{ added: number; removed: number }> {
    const counts = { added: 0, removed: 0 };
    for await (const { added, removed } of this.transaction.snapshot.quads.changesSince(this.#before.quads)) {
      counts.added += added.size;
      counts.removed += removed.size;
      await this.transaction.deadline.pause();
    }
    return counts;
  }

  async #empty(graph: GraphName): Promise<void> {
    this.#emptied.add(keyOf(graph));
    // A blank node is new with each file, so its graph has no earlier edition.
    if (graph.termType === 'BlankNode') return;
    await clearGraphs(graph.termType === 'DefaultGraph' ? 'default' : graph, this.transaction);
  }
}

function keyOf(graph: GraphName): string | undefined {
  if (graph.termType === 'DefaultGraph') return undefined;
  return graph.termType === 'BlankNode' ? '_:' : `<${graph.value}`;
}

function refuseOtherGraph(graph: GraphName, target: NonNullable<ChosenGraph>, { name }: RdfSource): void {
  // The readers have put the triples that name no graph into the target.
  if (graph.termType === 'DefaultGraph' || (target !== 'default' && graph.equals(target))) return;
  const replaced = target === 'default' ? 'the default graph' : termToNTriples(target);
  throw new DataError(`there are statements in ${termToNTriples(graph)}, but only ${replaced} is to be replaced`, {
    place: { file: name },
  });
}
