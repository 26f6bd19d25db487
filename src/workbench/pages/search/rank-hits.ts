/**
 * One entry a resource, the best label first. Scores alone will not do: every completion of a prefix scores the same,
 * so "educ" would put "Education" anywhere among hundreds.
 */
import { termToNTriples } from '../../../formats/term-syntax.js';
import type { Term } from '../../../rdf/terms.js';
import { LABEL_PROPERTIES } from '../../api/labels.js';
import type { Row } from '../../api/sparql.js';
import { snippetPieces } from '../../components/snippet.js';
import type { Search } from './search-query.js';

const SYNONYM_PROPERTIES = [
  'http://www.w3.org/2004/02/skos/core#altLabel',
  'http://www.w3.org/2004/02/skos/core#hiddenLabel',
  'http://www.w3.org/2008/05/skos-xl#literalForm',
];

/** How a literal fits the typed text, the best first. */
const FITS = ['is label', 'is synonym', 'is text', 'starts label', 'starts synonym', 'in label', 'in synonym'];

export interface Match {
  readonly property: string;
  readonly snippet: string;
  /** The snippet without marks and escapes. */
  readonly text: string;
  /** Lower is better. */
  readonly fit: number;
}

export interface Hit {
  readonly resource: Term;
  /** The best first. */
  readonly matches: Match[];
}

/** The rows must come by descending score, which settles whatever the labels do not. */
export function rankHits(rows: readonly Row[], { text, isLucene }: Search): Hit[] {
  const hits = new Map<string, Hit>();
  for (const { resource, property, snippet } of rows) {
    if (!resource) continue;
    const key = termToNTriples(resource);
    const hit = hits.get(key) ?? { resource, matches: [] };
    hits.set(key, hit);
    if (property && snippet) hit.matches.push(matchOf(property.value, snippet.value, text));
  }

  const ranked = [...hits.values()];
  for (const { matches } of ranked) matches.sort(compareMatches);
  if (isLucene) return ranked; // its user has said what counts
  return ranked.sort((left, right) => compareMatches(left.matches.at(0), right.matches.at(0)));
}

/** Among hits that fit equally well, those found by the name that the reader sees go before translations. */
export function preferShownLabels(hits: readonly Hit[], labels: ReadonlyMap<string, string>): Hit[] {
  const rankOf = ({ resource, matches }: Hit) => {
    const fit = matches.at(0)?.fit ?? FITS.length;
    const isShown = matches.some((match) => match.fit === fit && match.text === labels.get(resource.value));
    return isShown ? fit : fit + 0.5;
  };
  return [...hits].sort((left, right) => rankOf(left) - rankOf(right));
}

function matchOf(property: string, snippet: string, typed: string): Match {
  const text = snippetPieces(snippet, 'html').join('');
  const fit = FITS.indexOf(`${placeOf(folded(typed), folded(text))} ${roleOf(property)}`);
  return { property, snippet, text, fit: fit < 0 ? FITS.length : fit };
}

function roleOf(property: string): string {
  if (LABEL_PROPERTIES.includes(property)) return 'label';
  return SYNONYM_PROPERTIES.includes(property) ? 'synonym' : 'text';
}

function placeOf(typed: string, text: string): string {
  if (text === typed) return 'is';
  if (text.startsWith(typed)) return 'starts';
  return typed.split(' ').every((word) => text.includes(word)) ? 'in' : 'partly in';
}

function folded(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replace(/\s+/g, ' ').trim();
}

function compareMatches(left: Match | undefined, right: Match | undefined): number {
  const [leftFit, rightFit] = [left?.fit ?? FITS.length, right?.fit ?? FITS.length];
  if (!left || !right || leftFit !== rightFit || leftFit === FITS.length) return leftFit - rightFit;
  return left.text.length - right.text.length;
}
