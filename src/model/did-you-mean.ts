import { distance } from 'fastest-levenshtein';

/** The candidate that a mistyped word most likely stands for, if any is near enough. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let nearest: string | undefined;
  let allowance = Math.max(1, Math.ceil(localName(word).length / 3));
  for (const candidate of candidates) {
    // Comparing local names finds a term whose prefix is wrong or missing.
    const known = candidate.toLowerCase();
    const edits = Math.min(distance(typed, known), distance(localName(typed), localName(known)) + 1);
    if (candidate === word || edits > allowance) continue;
    nearest = candidate;
    allowance = edits - 1;
  }
  return nearest;
}

/** Ends a sentence about an unknown word with the nearest candidate, or else with all of them. */
export function didYouMean(word: string, candidates: readonly string[], show: (candidate: string) => string): string {
  const nearest = nearestWord(word, candidates);
  return nearest === undefined
    ? `the choices are ${candidates.map(show).join(', ')}`
    : `did you mean ${show(nearest)}?`;
}

function localName(word: string): string {
  return word.slice(Math.max(word.lastIndexOf('/'), word.lastIndexOf('#'), word.lastIndexOf(':', word.length - 2)) + 1);
}
