/** A compiled model: read-only data. */
import type { Place } from '../base/errors.js';
import type { Prefixes } from '../rdf/prefixes.js';
import type { Diagnostic } from './model-error.js';
import type { IndexNode, QueryFeatures } from './node-kind.js';
import type { TripleFilter } from './triple-filter.js';

export interface ModelSource {
  /** Turtle. */
  readonly text: string;
  /** Names the text in diagnostics. */
  readonly file?: string;
}

export interface ModelSettings {
  /** Only if the model gives one. */
  readonly serverPort?: number;
  /** In seconds; 0 is no limit. */
  readonly timeoutQuery: number;
  readonly timeoutUpdate: number;
  readonly unionDefaultGraph: boolean;
  readonly voidInDefaultGraph: boolean;
  /** These two are for qEndpoint's routes alone. The mode is an IRI. */
  readonly storageMode?: string;
  readonly dumpLocation?: string;
  /** The IRIs that `mdlc:option` lists. */
  readonly options: readonly string[];
}

/** A filter as it is written. It answers two separate questions: does a triple pass, and does a query. */
export type Filter =
  | { readonly kind: 'all' | 'any'; readonly filters: readonly Filter[] }
  /** Passes every query. */
  | { readonly kind: 'triples'; readonly test: TripleFilter }
  /** Passes every triple. */
  | { readonly kind: 'queries'; readonly feature: keyof QueryFeatures };

/** Where a node is written. */
export interface NodeOrigin {
  /** A blank node has none. */
  readonly iri?: string;
  readonly place: Place;
}

export interface FilterNode extends NodeOrigin {
  readonly kind: 'filter';
  readonly filter: Filter;
  readonly child: ModelNode;
}

export type ModelNode =
  | FilterNode
  /** Each branch is a filter by type. */
  | (NodeOrigin & { readonly kind: 'multiFilter'; readonly children: readonly FilterNode[] })
  | (NodeOrigin & { readonly kind: 'linked'; readonly children: readonly ModelNode[] })
  | (NodeOrigin & { readonly kind: 'index'; readonly index: IndexNode });

export interface Model {
  readonly source: ModelSource;
  readonly settings: ModelSettings;
  /** Those that the file may use. */
  readonly prefixes: Prefixes;
  /** A model without `mdlc:node` has none. */
  readonly root?: ModelNode;
  /** Depth first, in document order. */
  readonly indexes: readonly IndexNode[];
  readonly warnings: readonly Diagnostic[];
}
