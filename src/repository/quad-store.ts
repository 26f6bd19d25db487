import type * as RdfJs from '@rdfjs/types';
import type { DeadlineOptions } from '../base/deadline.js';
import { UsageError } from '../base/errors.js';
import { DEFAULT_GRAPH, namedNode, type Quad } from '../rdf/terms.js';
import type { Writer } from '../store/write/writer.js';
import { checkOptions, type Method } from './check-arguments.js';
import type { Models } from './live-model/models.js';
import { type AddOptions, changeQuads, type ChangeResult, deleteMatches, type Quads } from './quads/change-quads.js';
import { checkedPattern, checkedTerm, type TermPattern } from './quads/given-quads.js';
import { QuadDataset } from './quads/quad-dataset.js';
import { type QuadStream, quadStream, type WriteEvents, writeEvents } from './quads/quad-stream.js';
import { type Dump, type DumpOptions, runDump } from './reads/dump.js';
import { runCountQuads, runMatch } from './reads/match.js';
import { type QueryOptions, runQuery } from './reads/query.js';
import type { Reader } from './reads/reader.js';
import type { RequestOptions } from './requests/request.js';
import type { QueryResult } from './results/query-result.js';
import { type ClearOptions, type ClearResult, runClear } from './writes/clear.js';
import { type LoadOptions, type LoadResult, type RdfSources, runLoad } from './writes/load.js';
import { runUpdate, type UpdateResult } from './writes/update.js';

export interface NodeOptions extends DeadlineOptions {
  /** Without it, all graphs. A string other than `default` is an IRI. */
  readonly graph?: RdfJs.Quad_Graph | string;
}

export type ReadWork<Options, Result> = (reader: Reader, options: Options) => Promise<Result>;
export type WriteWork<Options, Result> = (store: Writer, models: Models, options: Options) => Promise<Result>;

/**
 * Reading and writing data, which a repository and a transaction have in common. Each write is all or nothing: on a
 * repository it is one durable commit.
 */
export abstract class QuadStore implements RdfJs.Store<RdfJs.Quad> {
  /**
   * @example
   * const result = await repository.query('SELECT * { ?s rdfs:label ?label }', { bindings: { label: 'Ada' } });
   * for await (const row of result) console.log(row.get('s').value);
   */
  query(text: string, options: QueryOptions = {}): Promise<QueryResult> {
    if (typeof text !== 'string') return Promise.reject(new UsageError('the query must be a string'));
    return this.#read('query', options, (reader, options) => runQuery(reader, text, options));
  }

  /** If one of its operations fails, nothing has changed. */
  update(text: string, options: RequestOptions = {}): Promise<UpdateResult> {
    if (typeof text !== 'string') return Promise.reject(new UsageError('the update must be a string'));
    return this.#write('update', options, (store, models, options) => runUpdate(store, models, text, options));
  }

  /** It takes bounded memory. If one source is at fault, nothing has changed. */
  load(sources: RdfSources, options: LoadOptions = {}): Promise<LoadResult> {
    return this.#write('load', options, (store, models, options) => runLoad(store, models, sources, options));
  }

  /** Removes the statements of one graph, or of all. The model and the prefixes stay. */
  clear(options: ClearOptions = {}): Promise<ClearResult> {
    return this.#write('clear', options, (store, _, options) => runClear(store, options));
  }

  /**
   * @example
   * for await (const text of (await repository.dump()).write('trig')) process.stdout.write(text);
   */
  dump(options: DumpOptions = {}): Promise<Dump> {
    return this.#read('dump', options, runDump);
  }

  /** Blank nodes keep their labels. Other writes wait while a stream is read. */
  add(quads: Quads, options: AddOptions = {}): Promise<ChangeResult> {
    return this.#write('add', options, (store, { limits }, options) =>
      changeQuads(store, 'insert', quads, { ...options, limits }),
    );
  }

  delete(quads: Quads, options: DeadlineOptions = {}): Promise<ChangeResult> {
    return this.#write('delete', options, (store, { limits }, options) =>
      changeQuads(store, 'remove', quads, { ...options, limits }),
    );
  }

  /** Without a term, it deletes everything. */
  deleteMatches(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
    options: DeadlineOptions = {},
  ): Promise<ChangeResult> {
    return this.#write('deleteMatches', options, (store, _, options) =>
      deleteMatches(store, checkedPattern(subject, predicate, object, graph), options),
    );
  }

  async has(quad: RdfJs.BaseQuad, options: DeadlineOptions = {}): Promise<boolean> {
    const [subject, predicate, object] = (['subject', 'predicate', 'object'] as const).map((position) =>
      checkedTerm(quad?.[position], `the ${position} of the quad`),
    );
    return (await this.countQuads(subject, predicate, object, quad.graph ?? DEFAULT_GRAPH, options)) > 0;
  }

  /**
   * The quads of the version at the first read. Without a graph, those of all graphs.
   * @example
   * for await (const { object } of repository.match(ada, knows)) console.log(object.value);
   */
  match(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
    options: DeadlineOptions = {},
  ): QuadStream {
    checkOptions('match', options);
    const pattern = checkedPattern(subject, predicate, object, graph);
    const open = () => this.reading(options, (reader, options) => runMatch(reader, pattern, options));
    return quadStream(open, options.signal);
  }

  /** Exactly as many as `match` gives. */
  countQuads(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
    options: DeadlineOptions = {},
  ): Promise<number> {
    return this.#read('countQuads', options, async (reader, options) =>
      runCountQuads(reader, checkedPattern(subject, predicate, object, graph), options),
    );
  }

  /** The number of quads, in all graphs. */
  size(): Promise<number> {
    return this.countQuads();
  }

  /** A copy of the quads that have this subject. A string is an IRI. */
  async node(subject: RdfJs.Term | string, options: NodeOptions = {}): Promise<QuadDataset> {
    checkOptions('node', options);
    const { graph, ...stopping } = options;
    const term = typeof subject === 'string' ? namedNode(subject) : checkedTerm(subject, 'the node');
    const quads: Quad[] = await this.match(
      term,
      null,
      null,
      typeof graph === 'string' ? graphTerm(graph) : graph,
      stopping,
    ).toArray();
    return new QuadDataset(quads);
  }

  /** `add`, as an RDF/JS Store has it. */
  import(stream: RdfJs.Stream): WriteEvents {
    return writeEvents(this.add(stream));
  }

  /** `delete`, as an RDF/JS Store has it. */
  remove(stream: RdfJs.Stream): WriteEvents {
    return writeEvents(this.delete(stream));
  }

  /** `deleteMatches`, as an RDF/JS Store has it. */
  removeMatches(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): WriteEvents {
    return writeEvents(this.deleteMatches(subject, predicate, object, graph));
  }

  deleteGraph(graph: RdfJs.Quad_Graph | string): WriteEvents {
    return this.removeMatches(null, null, null, graphToDelete(graph));
  }

  /** Runs the work if reading is allowed now, with the options that hold for it. */
  protected abstract reading<Options extends DeadlineOptions, Result>(
    options: Options,
    work: ReadWork<Options, Result>,
  ): Promise<Result>;

  protected abstract writing<Options extends DeadlineOptions, Result>(
    options: Options,
    work: WriteWork<Options, Result>,
  ): Promise<Result>;

  #read<Options extends DeadlineOptions, Result>(method: Method, options: Options, work: ReadWork<Options, Result>) {
    return refusalOf(method, options) ?? this.reading(options, work);
  }

  #write<Options extends DeadlineOptions, Result>(method: Method, options: Options, work: WriteWork<Options, Result>) {
    return refusalOf(method, options) ?? this.writing(options, work);
  }
}

/** The methods are not `async`, since a transaction looks after the very promises that it gives out. */
function refusalOf(method: Method, options: unknown): Promise<never> | undefined {
  try {
    checkOptions(method, options);
    return undefined;
  } catch (error) {
    return Promise.reject(error as UsageError);
  }
}

function graphTerm(name: string): RdfJs.Quad_Graph {
  return name === 'default' ? DEFAULT_GRAPH : namedNode(name);
}

export function graphToDelete(graph: RdfJs.Quad_Graph | string): RdfJs.Quad_Graph {
  const name = typeof graph === 'string' ? namedNode(graph) : graph;
  // As a pattern, either would match every graph.
  if (!name || name.termType === 'Variable') throw new UsageError('deleteGraph needs the name of a graph');
  return name;
}
