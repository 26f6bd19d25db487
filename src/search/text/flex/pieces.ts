/** The parts of a query that this engine looks for, and where they stand in a literal. */
import { QueryError } from '../../../base/errors.js';
import type { Analyzer, TaggedText } from '../analysis/analyzer.js';
import { FIRST_WORD } from '../analysis/keys.js';
import type { LeafQuery } from '../query/text-query.js';

const REFUSED_SYNTAX = {
  phrase: 'phrases with slop ("a b"~1)',
  fuzzy: 'fuzzy terms (a~)',
  regex: 'regular expressions (/a/) or wildcards other than a final *',
  range: 'ranges ([a TO b])',
};

/** Texts to find inside words that stand in a row. Most pieces have one. */
export interface Piece {
  readonly texts: readonly string[];
  /** It matters only for a key, since a word is found inside others while it is still being typed. */
  readonly isPrefix: boolean;
  readonly field?: string;
}

export function pieceOf(query: LeafQuery): Piece {
  const { field } = query;
  if (query.kind === 'word') return { texts: [query.word], isPrefix: false, field };
  if (query.kind === 'prefix') return { texts: [query.prefix], isPrefix: true, field };
  if (query.kind === 'phrase' && query.slop === 0) return { texts: query.words, isPrefix: false, field };
  throw refusal(REFUSED_SYNTAX[query.kind]);
}

function refusal(syntax: string): QueryError {
  return new QueryError(
    `mdlc:flexSearchEngine cannot search for ${syntax}; use plain words, or an index with mdlc:builtinEngine`,
  );
}

/** A stem, or a literal as a whole. Keys are never matched from inside. */
export function isKey(text: string): boolean {
  return text !== '' && text < FIRST_WORD;
}

/** The positions of the words that have the piece. */
export function positionsOf({ texts }: Piece, literal: TaggedText, analyzer: Analyzer): number[] {
  const words: string[] = [];
  const stems: string[][] = [];
  analyzer.scan(literal, (word, position) => (words[position] = word));
  if (texts.some(isKey)) analyzer.stemming?.scanKeys(literal, (key, position) => (stems[position] ??= []).push(key));

  const standsAt = (text: string, position: number) => (isKey(text) ? stems : words).at(position)?.includes(text);
  return words.flatMap((_, start) =>
    texts.every((text, offset) => standsAt(text, start + offset)) ? texts.map((_, offset) => start + offset) : [],
  );
}
