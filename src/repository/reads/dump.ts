import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { UsageError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { IdGraph } from '../../formats/hdt/write-hdt.js';
import { syntaxByAnyName, type TextSyntaxName } from '../../formats/rdf-syntaxes.js';
import { writeRdf } from '../../formats/write-rdf.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Quad } from '../../rdf/terms.js';
import { MemoryBudget } from '../../sparql/memory-budget.js';
import { existingGraph } from '../../sparql/update/graph-management.js';
import { filterRows } from '../../storage/rows/rows.js';
import type { QuadRows } from '../../store/quads/quad-orders.js';
import { TripleStarts } from '../../store/quads/triple-starts.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { type ChosenGraph, chosenGraph, type GraphOptions } from '../graph-options.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import { withTerms } from '../quads/find-quads.js';
import { ItemIterator } from '../results/item-iterator.js';
import { LeasedStream } from '../results/leased-stream.js';
import type { QueryLease } from '../results/query-lease.js';
import type { Reader } from './reader.js';

export interface DumpOptions extends GraphOptions, DeadlineOptions {
  /** Gives the merge of all graphs, the default one included: each triple once, and no graph names. */
  readonly union?: boolean;
}

interface DumpRun {
  readonly lease: QueryLease;
  readonly deadline: Deadline;
  readonly prefixes: Prefixes;
  readonly limits: Limits;
}

/** The statements of one version of the store. They can be read once: `close` a dump that you will not read. */
export interface Dump {
  readonly isEmpty: boolean;
  /** Whether it takes a syntax with graphs. A dump of one graph, or of the union, never does: it holds triples. */
  readonly hasNamedGraphs: boolean;
  quads(): AsyncIterableIterator<Quad>;
  /** The pieces of one document: bytes for HDT, and otherwise text. If they break off with an error, they do not parse. */
  write(name: 'hdt'): AsyncGenerator<Uint8Array>;
  write(name: TextSyntaxName, prefixes?: Prefixes): AsyncGenerator<string>;
  /** A media type or an extension will also do. */
  write(name: string, prefixes?: Prefixes): AsyncGenerator<string | Uint8Array>;
  close(): Promise<void>;
}

export class OpenDump implements Dump {
  constructor(
    private readonly stream: LeasedStream<readonly Quad[]>,
    readonly isEmpty: boolean,
    readonly hasNamedGraphs: boolean,
    private readonly prefixes: Prefixes,
    private readonly startHdt: () => AsyncIterable<Uint8Array>,
    private readonly signal?: DeadlineOptions['signal'],
  ) {}

  quads(): AsyncIterableIterator<Quad> {
    return new ItemIterator(this.#batches(), this.signal);
  }

  write(name: 'hdt'): AsyncGenerator<Uint8Array>;
  write(name: TextSyntaxName, prefixes?: Prefixes): AsyncGenerator<string>;
  write(name: string, prefixes?: Prefixes): AsyncGenerator<string | Uint8Array>;
  async *write(name: string, prefixes = this.prefixes): AsyncGenerator<string | Uint8Array> {
    try {
      const syntax = syntaxByAnyName(String(name));
      if (!syntax) throw new UsageError(`"${name}" is not an RDF syntax`);
      if (this.hasNamedGraphs && !syntax.hasGraphs) {
        const advice = 'ask for N-Quads, TriG or JSON-LD, or for one graph or their union';
        throw new UsageError(`the store has named graphs, which ${syntax.label} cannot hold; ${advice}`);
      }
      yield* syntax.name === 'hdt' ? this.#hdt() : writeRdf(this.stream, syntax.name, { prefixes });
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

  /** HDT is written from ids. It takes the quads all the same, so that a dump is read once. */
  #hdt(): AsyncIterable<Uint8Array> {
    this.stream[Symbol.asyncIterator]();
    return this.startHdt();
  }
}

/** The model's time limit is for queries, and does not hold here. */
export function runDump(reader: Reader, options: DumpOptions): Promise<Dump> {
  return reader.start(options, async (snapshot, lease) => {
    const { timeoutMs = 0 } = options;
    lease.expireAfter(timeoutMs);
    const deadline = new Deadline({ timeoutMs, signal: lease });
    const prefixes = await defaultPrefixes(snapshot);
    return startDump(snapshot, options, { lease, deadline, prefixes, limits: reader.models.limits });
  });
}

async function startDump(snapshot: Snapshot, options: DumpOptions, run: DumpRun): Promise<Dump> {
  const { union, signal } = options;
  const graph = chosenGraph(options);
  if (graph && union) throw new UsageError('choose one graph or the union of all, not both');
  const keepsGraphs = !graph && !union;
  const scan = () => (union ? distinctTriples(snapshot) : rowsOf(snapshot, graph));
  async function* batches(): AsyncGenerator<Quad[]> {
    for await (const rows of scan()) {
      await run.deadline.pause();
      yield await withTerms(rows, snapshot, { keepsGraphs });
    }
  }
  const stream = new LeasedStream<readonly Quad[]>(batches(), run.lease);
  const hasNamedGraphs = keepsGraphs && snapshot.quads.namedSize > 0;
  const isEmpty = !(await stream.start(({ length }) => length > 0));
  // Without a triple, the lease has ended by now.
  const startHdt = () =>
    isEmpty ? hdtOf(NO_TRIPLES, run) : new LeasedStream(hdtOf(idGraphOf(snapshot, scan), run), run.lease);
  return new OpenDump(stream, isEmpty, hasNamedGraphs, run.prefixes, startHdt, signal);
}

const NO_TRIPLES: IdGraph = { idLimit: 0, triples: () => [], terms: () => [] };

function idGraphOf({ dictionary }: Snapshot, triples: IdGraph['triples']): IdGraph {
  return { idLimit: dictionary.nextId, triples, terms: (ids) => dictionary.termsInOrder(ids) };
}

async function* hdtOf(graph: IdGraph, { deadline, limits }: DumpRun): AsyncGenerator<Uint8Array> {
  const { writeHdt } = await import('../../formats/hdt/write-hdt.js');
  const memory = new MemoryBudget(limits).hold('sorting the terms and triples of HDT');
  yield* writeHdt(graph, { pause: () => deadline.pause(), charge: (bytes) => memory.add(bytes) });
}

/** The copies of a triple are neighbours. */
async function* distinctTriples({ quads }: Snapshot): AsyncGenerator<QuadRows> {
  const starts = new TripleStarts();
  for await (const rows of quads.match()) yield filterRows(rows, (row) => starts.isAt(rows.columns, row));
}

/** Graph by graph and subject by subject, so that the writers can group them. */
async function* rowsOf(snapshot: Snapshot, graph: ChosenGraph): AsyncGenerator<QuadRows> {
  const { quads } = snapshot;
  const id = await existingGraph(graph ?? 'default', snapshot);
  const isEmpty = id === undefined || (id === NO_TERM && quads.size === quads.namedSize);
  if (!isEmpty) yield* quads.match({ graph: id });
  if (!graph) yield* quads.matchNamed();
}
