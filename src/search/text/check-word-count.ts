import { QueryError } from '../../base/errors.js';
import { DEFAULT_LIMITS, pastLimit } from '../../base/limits.js';
import type { SearchContext } from './text-engine.js';

/** For the words that one prefix, wildcard, regular expression or range has been found to stand for so far. */
export function checkWordCount(count: number, { limits = DEFAULT_LIMITS }: SearchContext): void {
  if (count <= limits.wildcardWords) return;
  throw new QueryError(pastLimit('a part of the search matches too many words; narrow it', 'wildcardWords', limits));
}
