/** Loaded only for a model that names "phonetic". */
import { Charset, Encoder } from 'flexsearch';
import type { Language } from './analyzer.js';
import { cachedKeys } from './cached-keys.js';
import { fold } from './fold.js';
import { stemKey } from './keys.js';
import { isElided } from './written-words.js';

// FlexSearch's own cache changes the output, and holds a timer.
const encoder = new Encoder({ ...Charset.LatinExtra, cache: false });

/** The encoder knows only Latin letters. Numbers and other scripts must match as they are written. */
function soundOf(word: string): string {
  return (/^[a-z]+$/.test(word) && encoder.encode(word).join('')) || word;
}

export const phoneticLanguage: Language = {
  keysOf: cachedKeys((word) => [stemKey('~', soundOf(fold(word)))]),
  isStopWord: isElided,
};
