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
  /** Words are well-formed UTF-16. Each has a position of its own. */
  scan(text: TaggedText, visit: WordVisitor): void;
  /** What is done to the text of a wildcard, fuzzy or range term, which is not split into words. */
  normalize(text: string): string;
  /** A quick test that every record key of the text is one of its words. When in doubt, false. */
  coversRecordKeys(text: string): boolean;
  /** If words are also found by their stems or their sound. */
  readonly stemming?: Stemming;
  /** Fetches the libraries that `stemming` needs. The repository awaits it before it uses the index. */
  readonly load?: () => Promise<void>;
}

/** Stems are filed beside the words, as keys (see `keys.ts`). So prefixes and patterns see only real words. */
export interface Stemming {
  /** Splits a query into words that still have their accents. `analyzedQuery` turns those into what the index holds. */
  readonly queryAnalyzer: Analyzer;
  /** A query is analyzed once for each. */
  languages(): readonly Language[];
  /** Visits the stem keys of a literal, each at the position of its word. */
  scanKeys(text: TaggedText, visit: WordVisitor): void;
}

/** Words are given in lower case, with their accents. */
export interface Language {
  /** At least one key, and none twice. */
  keysOf(word: string): readonly string[];
  isStopWord(word: string): boolean;
  /** What a folded text may stand for if it was typed without the language's own letters: "ökol" for "oekol". */
  readonly respell?: ((folded: string) => string) | undefined;
}

export function wordsOf(analyzer: Analyzer, value: string): string[] {
  const words: string[] = [];
  analyzer.scan({ value, language: '' }, (word) => words.push(word));
  return words;
}
