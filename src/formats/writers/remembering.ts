import type { Term } from '../../rdf/terms.js';

/** Writes each term object once. The terms of one batch of a store's quads are the same objects wherever they recur. */
export function remembering(write: (term: Term) => string): (term: Term) => string {
  const texts = new Map<Term, string>();
  return (term) => {
    let text = texts.get(term);
    if (text === undefined) texts.set(term, (text = write(term)));
    return text;
  };
}
