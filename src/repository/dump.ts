import type { Prefixes } from '../formats/iri-shortener.js';
import { type RdfSyntaxName, syntaxByName } from '../formats/rdf-syntaxes.js';
import { writeRdf } from '../formats/write-rdf.js';
import { UsageError } from '../rdf/errors.js';
import { type GraphName, type NamedNode, type Quad, quad, type Resource, type Term } from '../rdf/terms.js';
import { existingGraph } from '../sparql/update/graph-management.js';
import type { Deadline, DeadlineOptions } from '../store/deadline.js';
import { NO_TERM } from '../store/dictionary.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../store/quad-orders.js';
import type { Snapshot } from '../store/snapshot.js';
import type { GraphOptions } from './graph-options.js';
import { ItemIterator } from './results/item-iterator.js';
import { LeasedStream } from './results/leased-stream.js';
import type { QueryLease } from './results/query-lease.js';

export interface DumpOptions extends GraphOptions, DeadlineOptions {}

/** The statements of one version of the store. They can be read once: `close` a dump that you will not read. */
export class Dump {
  constructor(
    private readonly stream: LeasedStream<readonly Quad[]>,
    readonly isEmpty: boolean,
    /** Whether it takes a syntax with graphs. A dump of one graph never does: it holds that graph's triples. */
    readonly hasNamedGraphs: boolean,
    private readonly prefixes: Prefixes,
  ) {}

  quads(): AsyncIterableIterator<Quad> {
    return new ItemIterator(this.#batches());
  }

  /** The pieces of one document. If they break off with an error, they do not parse. */
  async *write(name: RdfSyntaxName, prefixes = this.prefixes): AsyncGenerator<string> {
    try {
      const syntax = syntaxByName(name);
      if (!syntax) throw new UsageError(`"${name}" is not an RDF syntax`);
      if (this.hasNamedGraphs && !syntax.hasGraphs) {
        const advice = 'ask for N-Quads, TriG or JSON-LD, or for one graph';
        throw new UsageError(`the store has named graphs, which ${syntax.label} cannot hold; ${advice}`);
      }
      yield* writeRdf(this.stream, syntax.name, { prefixes });
    } finally {
      await this.close();
    }
  }

  close(): Promise<void> {
    return this.stream.close();
  }

  async *#batches(): AsyncGenerator<readonly Quad[]> {
    yield* this.stream;
  }
}

export async function startDump(
  snapshot: Snapshot,
  { graph }: GraphOptions,
  run: { readonly lease: QueryLease; readonly deadline: Deadline; readonly prefixes: Prefixes },
): Promise<Dump> {
  async function* batches(): AsyncGenerator<Quad[]> {
    for await (const rows of rowsOf(snapshot, graph)) {
      await run.deadline.pause();
      yield await withTerms(rows, snapshot, { keepsGraphs: !graph });
    }
  }
  const stream = new LeasedStream<readonly Quad[]>(batches(), run.lease);
  const hasNamedGraphs = !graph && snapshot.quads.namedSize > 0;
  const isEmpty = !(await stream.start(({ length }) => length > 0));
  return new Dump(stream, isEmpty, hasNamedGraphs, run.prefixes);
}

/** Graph by graph and subject by subject, so that the writers can group them. */
async function* rowsOf(snapshot: Snapshot, graph: GraphOptions['graph']): AsyncGenerator<QuadRows> {
  const { quads } = snapshot;
  const id = await existingGraph(graph ?? 'default', snapshot);
  const isEmpty = id === undefined || (id === NO_TERM && quads.size === quads.namedSize);
  if (!isEmpty) yield* quads.match({ graph: id });
  if (!graph) yield* quads.matchNamed();
}

async function withTerms(
  { size, columns }: QuadRows,
  { dictionary }: Snapshot,
  { keepsGraphs }: { keepsGraphs: boolean },
): Promise<Quad[]> {
  const subjects = (await dictionary.termsOf(columns[SUBJECT])) as Resource[];
  const predicates = (await dictionary.termsOf(columns[PREDICATE])) as NamedNode[];
  const objects = (await dictionary.termsOf(columns[OBJECT])) as Term[];
  const graphs = (keepsGraphs ? await dictionary.termsOf(columns[GRAPH]) : []) as (GraphName | undefined)[];
  return Array.from({ length: size }, (_, row) => quad(subjects[row], predicates[row], objects[row], graphs[row]));
}
