/** What the query forms need of an index. They know nothing of how an engine keeps it. */
import type { Deadline } from '../../base/deadline.js';
import type { Limits } from '../../base/limits.js';
import type { IndexChange } from '../../model/node-kind.js';
import type { RowsMapping } from '../../storage/check/fingerprint.js';
import type { Section } from '../../storage/section.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Analyzer } from './analysis/analyzer.js';
import type { RecordRule } from './analysis/record-words.js';
import type { TextQuery } from './query/text-query.js';

export interface EngineSettings {
  readonly analyzer: Analyzer;
  readonly recordRule: RecordRule;
  /** Predicates whose values are shapes, not text. */
  readonly geometryPredicates: readonly string[];
  /** Predicates whose values are searched as those of another. */
  readonly fieldOfPredicate: ReadonlyMap<string, string>;
  readonly fuzzyPrefixLength: number;
}

export interface TextEngine {
  /** Names the engine and its stored form. A change rebuilds the index. */
  readonly format: string;
  apply(settings: EngineSettings, section: Section, change: IndexChange): Promise<Section>;
  countStatements(section: Section): number;
  /** As for a node kind. */
  comparableRows?(section: Section): Promise<Record<string, RowsMapping>>;
  open(settings: EngineSettings, section: Section, context: SearchContext): TextSearcher;
  /** Frees the memory that this thread keeps between searches. Open searchers go on working. */
  release?(settings: EngineSettings): void;
}

export interface SearchContext {
  readonly snapshot: Snapshot;
  readonly deadline: Deadline;
  readonly limits?: Limits;
}

/** Documents with their scores. A document is all the literals of one subject in one graph. */
export interface Hits {
  readonly size: number;
  readonly subjects: Uint32Array;
  readonly graphs: Uint32Array;
  readonly scores: Float64Array;
}

export interface SearchOptions {
  /** Only these subjects, in ascending order. Their scores are the same as without. */
  readonly subjects?: Uint32Array;
  readonly limit: number;
}

/** Statements with their scores. Each is a document by itself, so an AND must be met within one literal. */
export interface StatementHits extends Hits {
  readonly predicates: Uint32Array;
  readonly literals: Uint32Array;
}

export interface StatementSearchOptions extends SearchOptions {
  /** Only these statements count towards the limit. Their scores are the same as without. */
  readonly accepts?: (graph: number, predicate: number, literal: number) => boolean;
}

/** A statement in which a query finds words. */
export interface MarkedStatement {
  readonly subject: number;
  readonly graph: number;
  readonly predicate: number;
  readonly literal: number;
  readonly positions: Set<number>;
}

/** One index, as of one snapshot. */
export interface TextSearcher {
  /** Roughly how many documents match. */
  estimate(query: TextQuery): Promise<number>;
  /** The best documents, best first. A lower limit gives the first hits of a higher one. */
  search(query: TextQuery, options: SearchOptions): Promise<Hits>;
  /** The best statements, best first. */
  searchStatements(query: TextQuery, options: StatementSearchOptions): Promise<StatementHits>;
  /** Where the sought words stand, in any field of these ascending subjects. */
  mark(query: TextQuery, subjects: Uint32Array): Promise<MarkedStatement[]>;
  /** Ascending ids of indexed literals, among them all that have this stem or record key, or one that starts so. */
  recordCandidates(key: string, isPrefix: boolean): Promise<Uint32Array>;
}
