/** What the FlexSearch engine keeps in its section. Each thread derives its memory from this. */
import type { Layout, Rows } from '../../../storage/rows/rows.js';
import type { Section } from '../../../storage/section.js';
import type { Tree } from '../../../storage/tree/tree.js';

/** A literal of more UTF-16 code units is no label, and is never held in memory. */
export const LONGEST_LABEL = 200;

/** literal → its length, and its distinct words as a JSON array */
export const TEXT_LAYOUT: Layout = { keyColumns: 1, valueColumns: 1, text: 'value' };
/** (literal, subject, graph, predicate) */
export const STATEMENT_LAYOUT: Layout = { keyColumns: 4 };
/** (key, literal) → the literal's length. Keys are stems and whole literals, which are sought from their start. */
export const KEY_LAYOUT: Layout = { text: 'key', keyColumns: 1, valueColumns: 1 };

export type FlexTrees = Readonly<Record<'statements' | 'labels' | 'longTexts' | 'keys', Tree>>;

export interface Label {
  readonly literal: number;
  readonly length: number;
}

/** A row of `labels` or `longTexts`. */
export interface StoredText extends Label {
  readonly words: readonly string[];
}

export function flexTrees(section: Section): FlexTrees {
  return {
    statements: section.tree('statements', STATEMENT_LAYOUT),
    labels: section.tree('labels', TEXT_LAYOUT),
    longTexts: section.tree('longTexts', TEXT_LAYOUT),
    keys: section.tree('keys', KEY_LAYOUT),
  };
}

export function storedTextAt({ columns, texts = [] }: Rows, row: number): StoredText {
  return { literal: columns[0][row], length: columns[1][row], words: JSON.parse(texts[row]) as string[] };
}
