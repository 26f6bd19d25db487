/** The engine for short labels that finds a word inside other words: "steuer" in "Einkommensteuer". */
import type { EngineSettings, TextEngine } from '../text-engine.js';
import { FlexSearcher } from './flex-searcher.js';
import { flexTrees } from './flex-trees.js';
import { LabelMemory } from './label-memory.js';
import { storeStatements } from './store-statements.js';

/** Each repository of each thread compiles settings of its own, so they stand for one index of one store. */
const memories = new WeakMap<EngineSettings, LabelMemory>();

export const flexEngine: TextEngine = {
  format: 'flexsearch 2',
  apply: storeStatements,
  countStatements: (section) => flexTrees(section).statements.size,
  open(settings, section, context) {
    const memory = memories.get(settings) ?? new LabelMemory();
    memories.set(settings, memory);
    return new FlexSearcher(flexTrees(section), memory, settings, context);
  },
  release(settings) {
    memories.delete(settings);
  },
};
