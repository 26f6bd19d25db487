import type { IndexNode } from '../../model/node-kind.js';
import type { EngineSettings, SearchContext, TextEngine, TextSearcher } from './text-engine.js';

export const TRIPLE_PARTS = ['subject', 'predicate', 'object'] as const;
export type TriplePart = (typeof TRIPLE_PARTS)[number];

export type RecordScoring = 'explicit' | 'tf-idf' | 'bm25';

export interface TextSettings extends EngineSettings {
  readonly engine: TextEngine;
  /** How many documents a search keeps unless it says otherwise. Infinity for all. */
  readonly defaultLimit: number;
  /** No search keeps more documents. */
  readonly highestLimit: number;
  /** How QLever's forms score a word. */
  readonly recordScoring: RecordScoring;
  /** An ill-formed `search:matches` gives a warning instead of an error. */
  readonly toleratesFaults: boolean;
  /** The part of a matching triple that `pf:textMatch` binds. */
  readonly textMatchBinds: TriplePart;
}

export type TextIndex = IndexNode<TextSettings>;

export function openSearcher({ settings, sectionName }: TextIndex, context: SearchContext): TextSearcher {
  return settings.engine.open(settings, context.snapshot.section(sectionName), context);
}
