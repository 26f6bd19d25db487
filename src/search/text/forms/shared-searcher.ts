import type { SearchContext, TextSearcher } from '../text-engine.js';
import { openSearcher, type TextIndex } from '../text-settings.js';

/** Lets the planning and the runs of one operator share a searcher, and with it the words that a wildcard stands for. */
export function sharedSearcher(index: TextIndex): (context: SearchContext) => TextSearcher {
  const searchers = new WeakMap<SearchContext['snapshot'], TextSearcher>();
  return (context) => {
    const searcher = searchers.get(context.snapshot) ?? openSearcher(index, context);
    searchers.set(context.snapshot, searcher);
    return searcher;
  };
}
