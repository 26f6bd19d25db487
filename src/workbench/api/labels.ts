/** What people call a resource. */
import type { Literal } from '../../rdf/terms.js';
import { inAnyGraph, isWritableIri, valuesOf } from './patterns.js';
import { select } from './sparql.js';

/** The best first. */
export const LABEL_PROPERTIES: readonly string[] = [
  'http://www.w3.org/2004/02/skos/core#prefLabel',
  'http://www.w3.org/2000/01/rdf-schema#label',
  'http://purl.org/dc/terms/title',
  'http://purl.org/dc/elements/1.1/title',
  'https://schema.org/name',
  'http://schema.org/name',
  'http://xmlns.com/foaf/0.1/name',
];

interface Label {
  readonly property: string;
  readonly text: Literal;
}

/** The browser's languages, each followed by its form without a region; then no language, then English. */
function preferredLanguages(): string[] {
  const tags = navigator.languages.flatMap((tag) => [tag, tag.split('-')[0]]);
  return [...new Set([...tags.map((tag) => tag.toLowerCase()), '', 'en'])];
}

/** Lower is better. `en-gb` comes just after `en`. */
export function languageRank(tag: string): number {
  const preferred = preferredLanguages();
  if (preferred.includes(tag)) return preferred.indexOf(tag);
  const base = preferred.indexOf(tag.split('-')[0]);
  return base < 0 ? preferred.length : base + 0.5;
}

/** The best label of each IRI that has one, from any graph. */
export async function labelsOf(iris: Iterable<string>, signal?: AbortSignal): Promise<Map<string, string>> {
  const wanted = new Set([...iris].filter(isWritableIri));
  if (wanted.size === 0) return new Map();
  const pattern = `${valuesOf('?resource', wanted)} ${valuesOf('?property', LABEL_PROPERTIES)} ?resource ?property ?text`;
  const { rows } = await select(`SELECT DISTINCT ?resource ?property ?text { ${inAnyGraph(pattern)} }`, signal);

  const best = new Map<string, Label>();
  for (const { resource, property, text } of rows) {
    if (!resource || !property || text?.termType !== 'Literal' || text.value.trim() === '') continue;
    const label = { property: property.value, text };
    const rival = best.get(resource.value);
    if (!rival || compareLabels(label, rival) < 0) best.set(resource.value, label);
  }
  return new Map(Array.from(best, ([iri, { text }]) => [iri, text.value]));
}

function compareLabels(left: Label, right: Label): number {
  return (
    languageRank(left.text.language) - languageRank(right.text.language) ||
    LABEL_PROPERTIES.indexOf(left.property) - LABEL_PROPERTIES.indexOf(right.property) ||
    left.text.language.localeCompare(right.text.language) ||
    left.text.value.localeCompare(right.text.value)
  );
}
