import type { PatternTerm, TriplePattern } from '../../../sparql/algebra/algebra.js';
import { type Batch, batchOfColumn, columnOf, gatherBatch, withColumn } from '../../../sparql/batch.js';
import type { OperatorContext } from '../../../sparql/extension.js';
import { Uint32List } from '../../../storage/rows/rows-builder.js';
import { rowsOf } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import { PSOG } from '../../../store/quads/quad-orders.js';
import { type Direction, type EdgeGraph, type Edges, OTHER_END } from './edge-graph.js';
import type { EdgeTable } from './edge-table.js';
import { inLookUpOrder } from './linked-triples.js';
import type { EdgeSource } from './remembered-edges.js';
import { storeEdges } from './store-edges.js';

/** One look-up costs about as much as this many triples do when the pattern is solved in full. */
const TRIPLES_PER_LOOK_UP = 32;

/** The variables that make an edge of a solution. */
export interface EdgeColumns {
  readonly start: string;
  readonly end: string;
  readonly properties: readonly string[];
}

interface Link extends TriplePattern {
  /** The triples with its predicate, from subject to object. */
  readonly triples: EdgeGraph;
}

/**
 * Solves a pattern of several triples for one node at a time. Once that has cost what solving it in full would, it does
 * that instead, so a search that visits most of the graph pays about twice at worst. Both give edges in the same order.
 */
export class JoinedEdges implements EdgeSource {
  #table: Promise<EdgeTable> | undefined;

  private constructor(
    private readonly links: Readonly<Record<Direction, readonly Link[]>>,
    private readonly columns: EdgeColumns,
    private readonly context: OperatorContext,
    private readonly solveInFull: () => Promise<EdgeTable>,
    /** In triples. */
    private budget: number,
  ) {}

  /** `triples` are as `asLinkedTriples` gives them. */
  static async open(
    triples: readonly TriplePattern[],
    columns: EdgeColumns,
    context: OperatorContext,
    solveInFull: () => Promise<EdgeTable>,
  ): Promise<JoinedEdges> {
    const { snapshot, activeGraphs: graphs } = context;
    const links: Link[] = [];
    let budget = 0;
    for (const triple of triples) {
      const predicate = await idOfConstant(triple.predicate, context);
      links.push({ ...triple, triples: storeEdges(snapshot, { graphs, predicate, withPredicate: false }) });
      budget += await snapshot.quads.tree(PSOG).count({ ids: [predicate ?? 0] });
    }
    const ordered = { forward: inLookUpOrder(links, columns.start), backward: inLookUpOrder(links, columns.end) };
    return new JoinedEdges(ordered, columns, context, solveInFull, budget);
  }

  async edgesAt(node: number, direction: Direction): Promise<Edges> {
    const edges = this.#table ? undefined : await this.#lookUp(node, direction);
    return edges ?? (await this.#fullTable()).edgesAt(node, direction);
  }

  async *starts(): AsyncGenerator<number> {
    yield* (await this.#fullTable()).starts();
  }

  #fullTable(): Promise<EdgeTable> {
    return (this.#table ??= this.solveInFull());
  }

  /** Gives nothing if the budget runs out. */
  async #lookUp(node: number, direction: Direction): Promise<Edges | undefined> {
    const { start, end, properties } = this.columns;
    const [near, far] = direction === 'forward' ? [start, end] : [end, start];
    let solutions = batchOfColumn(near, Uint32Array.of(node));
    for (const link of this.links[direction]) {
      solutions = await this.#join(solutions, link);
      if (this.budget < 0) return undefined;
    }
    const columns = [far, ...properties].map((name) => columnOf(solutions, name));
    return sortRows({ keyColumns: columns.length }, rowsOf(columns));
  }

  async #join(solutions: Batch, { subject, object, triples }: Link): Promise<Batch> {
    const isForward = subject.termType === 'Variable' && solutions.columns.has(subject.value);
    const [known, other] = isForward ? [subject, object] : [object, subject];
    const nodes = columnOf(solutions, known.value);
    const constant = await idOfConstant(other, this.context);
    const bound = constant === undefined ? solutions.columns.get(other.value) : undefined;
    const [positions, values] = [new Uint32List(), new Uint32List()];
    for (let row = 0; row < solutions.size && this.budget >= 0; row++) {
      const found = await triples.edgesAt(nodes[row], isForward ? 'forward' : 'backward');
      const required = constant ?? bound?.[row];
      for (const value of found.columns[OTHER_END]) {
        if (required !== undefined && value !== required) continue;
        positions.push(row);
        values.push(value);
      }
      this.budget -= TRIPLES_PER_LOOK_UP + found.size;
      await this.context.deadline.pause();
    }
    const joined = gatherBatch(solutions, positions.toArray());
    return constant === undefined ? withColumn(joined, other.value, values.toArray()) : joined;
  }
}

async function idOfConstant(term: PatternTerm, { terms }: OperatorContext): Promise<number | undefined> {
  return term.termType === 'Variable' ? undefined : terms.idOf(term);
}
