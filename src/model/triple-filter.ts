import type { Term } from '../rdf/terms.js';

/** A test on triples, as data. An `all` of nothing passes every triple. */
export type TripleFilter =
  | { readonly kind: 'all' | 'any'; readonly filters: readonly TripleFilter[] }
  | { readonly kind: 'predicate'; readonly predicates: readonly string[] }
  /** The object is a literal with one of these lower-case tags or, if `untagged`, with none. */
  | { readonly kind: 'language'; readonly languages: readonly string[]; readonly untagged: boolean }
  /** The subject has one of the types, in any graph. Triples of the typing predicate pass only if `passesTyping`. */
  | {
      readonly kind: 'type';
      readonly predicate: string;
      readonly types: readonly Term[];
      readonly passesTyping: boolean;
    };

export const EVERY_TRIPLE: TripleFilter = { kind: 'all', filters: [] };
