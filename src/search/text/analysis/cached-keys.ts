import type { Language } from './analyzer.js';

const MOST_WORDS = 50_000;

/** Stemmers are slow, and most words of a text have been seen before. */
export function cachedKeys(keysOf: Language['keysOf']): Language['keysOf'] {
  const known = new Map<string, readonly string[]>();
  return (word) => {
    let keys = known.get(word);
    if (!keys) {
      if (known.size === MOST_WORDS) known.clear();
      keys = keysOf(word);
      known.set(word, keys);
    }
    return keys;
  };
}
