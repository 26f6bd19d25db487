/** What most searches come to: a few words in one field. Their best documents are found by `walk-words.ts`. */
import type { Field } from '../read/index-reader.js';

export interface WeightedWord {
  readonly id: number;
  /** How many documents have it in the field. */
  readonly documents: number;
  /** It scores no more. */
  readonly weight: number;
}

export interface PlainWords {
  readonly field: Field;
  readonly required: readonly WeightedWord[];
  /** Without required words, a document needs one of these. */
  readonly optional: readonly WeightedWord[];
  /** If so, the required words must stand in a row, and each has the weight of the whole phrase. */
  readonly isPhrase: boolean;
}

type Part = PlainWords | undefined;

/** The parts of a boolean query as one, if they can be. Needs at least one part. */
export function combinePlainWords(requiredParts: readonly Part[], optionalParts: readonly Part[]): Part {
  const parts = [...requiredParts, ...optionalParts];
  const [first] = parts;
  if (!first || parts.length === 1) return first;
  const required: WeightedWord[] = [];
  const optional: WeightedWord[] = [];
  for (const [place, part] of parts.entries()) {
    if (part?.field !== first.field || part.isPhrase) return undefined;
    const isRequired = place < requiredParts.length;
    if (isRequired === part.required.length > 0) {
      for (const word of part.required) required.push(word);
      for (const word of part.optional) optional.push(word);
    } else if (isRequired && part.optional.length === 1) {
      required.push(part.optional[0]);
    } else {
      return undefined;
    }
  }
  return { field: first.field, required, optional, isPhrase: false };
}
