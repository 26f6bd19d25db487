import { DataError } from '../../base/errors.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { makeVisible } from '../characters.js';
import { termToNTriples } from '../term-syntax.js';

/** Writes one document. The text is no complete document until that of `end` follows it. */
export interface QuadWriter {
  /** Takes at least one quad. */
  write(quads: readonly Quad[]): string;
  end(): string;
}

const SHOWN_LENGTH = 200;

export function cannotHold(syntaxLabel: string, term: Term, reason: string): DataError {
  const text = termToNTriples(term);
  const shown = makeVisible(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
  return new DataError(`${syntaxLabel} cannot hold ${shown}: ${reason}; ask for N-Quads, which holds everything`);
}
