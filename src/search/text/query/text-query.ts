/** What every query syntax is turned into, and what every engine is given. Its words have been analyzed. */

interface InField {
  /** A predicate's IRI. Without one, all of a document's literals are searched as one field. */
  readonly field?: string;
}

export interface RangeEnd {
  readonly word: string;
  readonly inclusive: boolean;
}

/**
 * What a prefix of literals' keys (see `keys.ts`) says of their texts, for an engine that does not store the keys.
 * A document scores the `coveredShare` of its shortest such literal, or 1 where the engine cannot tell that.
 */
export interface WholeLiteral {
  readonly normalized: string;
  readonly mayGoOn: boolean;
  /** From `typedAccents`. An engine that reads the literals scores lower those that begin with other accents. */
  readonly accented?: string | undefined;
}

export type TextQuery =
  /** A word that the user has singled out, by quoting it or by an OR beside it, is never taken for a stop word. */
  | (InField & { readonly kind: 'word'; readonly word: string; readonly isSingledOut?: boolean })
  /** `slop` is how many moves the words may be away from standing in a row. */
  | (InField & { readonly kind: 'phrase'; readonly words: readonly string[]; readonly slop: number })
  | (InField & { readonly kind: 'fuzzy'; readonly word: string; readonly edits: number })
  | (InField & { readonly kind: 'prefix'; readonly prefix: string; readonly literal?: WholeLiteral })
  /** `source` is in Lucene's syntax and must match a whole word. Every such word starts with `prefix`. */
  | (InField & { readonly kind: 'regex'; readonly source: string; readonly prefix: string })
  | (InField & { readonly kind: 'range'; readonly lower?: RangeEnd; readonly upper?: RangeEnd })
  | { readonly kind: 'everything' }
  | { readonly kind: 'boost'; readonly query: TextQuery; readonly factor: number }
  /** With nothing required, one optional clause must match. */
  | {
      readonly kind: 'boolean';
      readonly required: readonly TextQuery[];
      readonly optional: readonly TextQuery[];
      readonly prohibited: readonly TextQuery[];
    };

export type TextQueryOf<Kind extends TextQuery['kind']> = Extract<TextQuery, { kind: Kind }>;

/** A query that stands for all the words of some shape. */
export type PatternQuery = TextQueryOf<'prefix' | 'regex' | 'range'>;
export type LeafQuery = PatternQuery | TextQueryOf<'word' | 'phrase' | 'fuzzy'>;

/** Any of no queries matches nothing. */
export function anyOf(queries: readonly TextQuery[]): TextQuery {
  return queries.length === 1 ? queries[0] : { kind: 'boolean', required: [], optional: queries, prohibited: [] };
}

/** The parts that look for words, except the prohibited ones. */
export function soughtLeaves(query: TextQuery): LeafQuery[] {
  if (query.kind === 'everything') return [];
  if (query.kind === 'boost') return soughtLeaves(query.query);
  return query.kind === 'boolean' ? [...query.required, ...query.optional].flatMap(soughtLeaves) : [query];
}
