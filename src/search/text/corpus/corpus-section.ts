/** How a corpus lies in the root. It is primary data: no index holds it, and no rebuild touches it. */
import type { Layout } from '../../../storage/rows/rows.js';
import type { Section } from '../../../storage/section.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { recordKey } from '../analysis/record-words.js';

export const CORPUS_SECTION = 'corpus';

export const CORPUS_LAYOUTS = {
  /** `wordKey` → the word's number, docsfile lines that hold it */
  words: { text: 'key', keyColumns: 0, valueColumns: 2 },
  /** (word, record) → score */
  postings: { keyColumns: 2, valueColumns: 1 },
  /** (record, entity) → score. An entity is a term of the store's dictionary, whether or not a quad has it. */
  mentions: { keyColumns: 2, valueColumns: 1 },
  /** (entity, record) */
  mentionsByEntity: { keyColumns: 2 },
  /** id → text */
  documents: { keyColumns: 1, text: 'value' },
} satisfies Record<string, Layout>;

export type CorpusTrees = Readonly<Record<keyof typeof CORPUS_LAYOUTS, Tree>>;

export type CorpusCounts = {
  readonly records: number;
  /** Lines of the wordsfile with a word, and with an entity. */
  readonly wordOccurrences: number;
  readonly entityOccurrences: number;
  /** Lines of the docsfile with a text, and the words in them. */
  readonly documents: number;
  readonly documentWords: number;
};

export function corpusTrees(section: Section): CorpusTrees {
  const trees = Object.entries(CORPUS_LAYOUTS).map(([name, layout]) => [name, section.tree(name, layout)]);
  return Object.fromEntries(trees) as CorpusTrees;
}

/** Nothing if the store has no corpus. */
export function corpusCounts(snapshot: Snapshot): CorpusCounts | undefined {
  return snapshot.sections.get(CORPUS_SECTION)?.data as CorpusCounts | undefined;
}

/** Words are sorted without their accents, as prefixes compare. No word holds a tab. */
export function wordKey(word: string): string {
  return `${recordKey(word)}\t${word}`;
}

export function wordOfKey(key: string): string {
  return key.slice(key.indexOf('\t') + 1);
}
