/** How the built-in engine lays an index out in its section. */
import type { Layout } from '../../../storage/rows/rows.js';
import type { Section } from '../../../storage/section.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';

const LAYOUTS = {
  /** word → id, documents and statements that have it, statements that have it as an extra key. It goes at 0. */
  words: { text: 'key', keyColumns: 0, valueColumns: 4 },
  /**
   * (word, subject, graph, predicate, literal, position) → the literal's length. The document's length is not here,
   * since one more statement would then rewrite all the postings of its subject.
   */
  postings: { keyColumns: 6, valueColumns: 1 },
  /** (word, predicate) → documents and statements that have the word in that field */
  frequencies: { keyColumns: 2, valueColumns: 2 },
  /** (field, subject, graph) → statements, words */
  lengths: { keyColumns: 3, valueColumns: 2 },
  /** (field) → statements, words */
  totals: { keyColumns: 1, valueColumns: 2 },
  /**
   * (word, literal) → statements. The record keys of a literal that are not among its words, such as `o` and `neill`
   * for `o'neill`. All other records are found through the postings, so plain text adds nothing here.
   */
  extraKeys: { keyColumns: 2, valueColumns: 1 },
  /** (sketch of the literal, subject, graph, predicate, literal). See `whole-literals.ts`. */
  sketches: { keyColumns: 7 },
} satisfies Record<string, Layout>;

export type IndexTrees = Readonly<Record<keyof typeof LAYOUTS, Tree>>;

/** The columns of a posting, after its word. */
export const SUBJECT = 1;
export const GRAPH = 2;
export const PREDICATE = 3;
export const LITERAL = 4;
export const POSITION = 5;
export const LITERAL_LENGTH = 6;
export const POSTING_LAYOUT: Layout = LAYOUTS.postings;

/** The column of `lengths` that counts words. */
export const WORD_COUNT = 4;

export const SKETCH_COLUMNS = 3;

/** In `lengths` and `totals`, the field that holds all of a document's literals. Any other is a predicate's id. */
export const WHOLE_DOCUMENT = NO_TERM;

export type IndexCounters = { readonly statements: number; readonly nextWordId: number };

export function indexTrees(section: Section): IndexTrees {
  const tree = (name: keyof typeof LAYOUTS) => section.tree(name, LAYOUTS[name]);
  return {
    words: tree('words'),
    postings: tree('postings'),
    frequencies: tree('frequencies'),
    lengths: tree('lengths'),
    totals: tree('totals'),
    extraKeys: tree('extraKeys'),
    sketches: tree('sketches'),
  };
}

export function indexCounters(section: Section): IndexCounters {
  return (section.data as IndexCounters | null) ?? { statements: 0, nextWordId: 1 };
}
