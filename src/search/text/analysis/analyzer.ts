/** A literal, or a piece of a query. */
export interface TaggedText {
  readonly value: string;
  readonly language: string;
}

/** Positions count from 0 and never go back. `start` and `end` are offsets into the text. */
export type WordVisitor = (word: string, position: number, start: number, end: number) => void;

/** Turns text into the words that an index holds. Literals and queries go through the same one. */
export interface Analyzer {
  readonly name: string;
  /** Raise it when any text gives other words than before: the indexes that use it are then rebuilt. */
  readonly version: number;
  /** Words are well-formed UTF-16. Several different ones may share a position, as a word and its stem would. */
  scan(text: TaggedText, visit: WordVisitor): void;
  /** What is done to the text of a wildcard, fuzzy or range term, which is not split into words. */
  normalize(text: string): string;
  /** A quick test that every record key of the text is one of its words. When in doubt, false. */
  coversRecordKeys(text: string): boolean;
}

export function wordsOf(analyzer: Analyzer, value: string): string[] {
  const words: string[] = [];
  analyzer.scan({ value, language: '' }, (word) => words.push(word));
  return words;
}
