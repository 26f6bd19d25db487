/** How readers hold the limit `termLength`. */
import type { DataError, Place } from '../../base/errors.js';
import { dataPastLimit, type Limits, LONGEST_STRING } from '../../base/limits.js';

/** `\u0000` */
const CHARACTERS_PER_ESCAPE = 6;
/** No chunk of text is longer, and the byte scanners take only what lies within one. */
const LONGEST_CHUNK = 2 ** 20;

export function termTooLong(limits: Limits, place?: Place): DataError {
  return dataPastLimit('a literal or an IRI is too long', 'termLength', limits, place);
}

/** How much text a reader holds while it waits for the end of a term, before it gives up. */
export function longestUnfinishedText({ termLength }: Limits): number {
  return Math.min(termLength * CHARACTERS_PER_ESCAPE + LONGEST_CHUNK, LONGEST_STRING);
}

/** The byte scanners measure no terms, so a very low limit has to do without them. */
export function allowsByteScanners({ termLength }: Limits): boolean {
  return termLength >= LONGEST_CHUNK;
}
