/** How a kind of index enters the model. The built-in kinds use nothing that a plug-in cannot. */
import type { Deadline } from '../base/deadline.js';
import type { Place } from '../base/errors.js';
import type { Query } from '../sparql/algebra/algebra.js';
import type { Batch } from '../sparql/batch.js';
import type { Extension } from '../sparql/extension.js';
import type { QueryTerms } from '../sparql/query-terms.js';
import type { RemoteAccess } from '../sparql/remote/remote-access.js';
import type { RowsMapping } from '../storage/check/fingerprint.js';
import type { Json, Section } from '../storage/section.js';
import type { QuadChanges } from '../store/quads/quad-set.js';
import type { Snapshot } from '../store/snapshot.js';
import type { NodeProperties, NodeSchema } from './node-schema.js';
import type { TripleFilter } from './triple-filter.js';

/** A SELECT that is written in the model. It reads the unfiltered store, with all graphs as its default graph. */
export interface ModelQuery {
  readonly text: string;
  readonly query: Query;
  readonly place: Place;
}

/** A query whose solutions an index holds. */
export interface SolutionSource {
  readonly query: ModelQuery;
  /** Selected variables. The solutions that agree in them are replaced together. */
  readonly keys: readonly string[];
}

/** What a kind makes of one node's properties. */
export interface IndexDefinition<Settings = unknown> {
  /** The IRI by which searches choose this index. */
  readonly id?: string;
  /** `mdlc:dirLocation`. It only names the index. */
  readonly directory?: string;
  readonly settings: Settings;
  /** Whatever in the settings decides the stored contents, versions of code included. A change rebuilds the index. */
  readonly contents: Json;
  /** A test that the node adds to the filters above it. */
  readonly filter?: TripleFilter;
  /** Narrows the index to the statements `?s ?p ?o`, and perhaps `?c`, that it returns. */
  readonly reindexQuery?: ModelQuery;
  /** The index holds these instead of quads. Its changes go to `applySolutions`, and no filter bears on them. */
  readonly solutions?: SolutionSource;
  /** The index reads the store's own trees, so it is given no changes. */
  readonly storesNothing?: boolean;
}

/** An index node of a compiled model. */
export interface IndexNode<Settings = unknown> extends IndexDefinition<Settings> {
  readonly kind: NodeKind<Settings>;
  /** For people: its id, or else its directory, its node or its place. Unique in the model. */
  readonly name: string;
  /** Its section in the root: a hash of `contents`, the filters and the queries. Nodes that hold the same share one. */
  readonly sectionName: string;
  /** The filters above it and its own, as one test on triples. */
  readonly admits: TripleFilter;
  readonly place: Place;
}

export interface DefinitionContext {
  /** Whether the filters above the node can stop a triple. */
  readonly isFiltered: boolean;
  /** Reports a model error at one of the node's properties, named by IRI. Compiling goes on, to find the others. */
  error(property: string, problem: string): void;
  warn(property: string, problem: string): void;
  /** Parses and checks a query that the property holds. If it is at fault, reports that and returns nothing. */
  query(property: string, text: string, requiredVariables: readonly string[]): ModelQuery | undefined;
}

/**
 * The quads that enter and leave one index: exactly those, each once. A rebuild is a series of additions to an empty
 * section, so the result must not depend on how a change is cut into pieces. A piece may end within a subject.
 */
export interface IndexChange extends QuadChanges {
  /** For looking up terms. During a rebuild it holds more than the index does yet. */
  readonly snapshot: Snapshot;
  readonly deadline: Deadline;
}

/** A change to an index of solutions. A rebuild is a series of these that clear nothing, on an empty section. */
export interface SolutionChange {
  /** Values of the keys. First, every solution that has them goes. */
  readonly cleared: Batch;
  /** Each as often as the query finds it before any DISTINCT. */
  readonly added: Batch;
  /** For the ids of both. The id of a computed term means nothing later, so an index must keep the term itself. */
  readonly terms: QueryTerms;
  readonly deadline: Deadline;
}

/** The indexes of one kind in a model. */
export interface IndexChoice<Settings> {
  /** In document order. */
  readonly all: readonly IndexNode<Settings>[];
  /** Those whose filters let a query with these features through, in document order. */
  reachedBy(features: QueryFeatures): readonly IndexNode<Settings>[];
}

/** What the expression filters ask about a query. */
export interface QueryFeatures {
  readonly hasTextSearch: boolean;
  readonly hasGeoFunction: boolean;
}

/** What an index needs that keeps something outside the store. */
export interface Surroundings {
  readonly remote: RemoteAccess;
  /** Reads the latest commit, which may be newer or older than a query's snapshot. */
  readonly readLatest: <Result>(work: (snapshot: Snapshot) => Promise<Result>) => Promise<Result>;
}

export interface NodeKind<Settings = unknown> {
  /** The IRI that `mdlc:type` names. */
  readonly type: string;
  /** Checked by ajv before `define` is called. */
  readonly schema: NodeSchema;
  define(properties: NodeProperties, context: DefinitionContext): IndexDefinition<Settings>;
  /** The section with a change applied. An index never gives ids to terms. */
  apply(index: IndexNode<Settings>, section: Section, change: IndexChange): Promise<Section>;
  /** Likewise, for an index that is defined with `solutions`. */
  applySolutions?(index: IndexNode<Settings>, section: Section, change: SolutionChange): Promise<Section>;
  /** How many statements or edges the index holds. */
  countEntries(index: IndexNode<Settings>, section: Section): number;
  /** Further numbers for the index's status, by name. */
  countOthers?(index: IndexNode<Settings>, section: Section): Readonly<Record<string, number>> | undefined;
  /** For `verify`, if rows depend on the order of writes: by tree, what turns them into rows that do not. */
  comparableRows?(index: IndexNode<Settings>, section: Section): Promise<Record<string, RowsMapping>> | undefined;
  /** Loads what the index needs, such as a heavy library. It is awaited before each use of the model. */
  prepare?(index: IndexNode<Settings>, surroundings?: Surroundings): Promise<void> | undefined;
  /** Frees what this thread holds for an index whose model is no longer in force. It may be called more than once. */
  release?(index: IndexNode<Settings>): void;
  /** The query forms that these indexes answer. It is asked for even if the model has none of this kind. */
  extension(indexes: IndexChoice<Settings>): Extension;
}
