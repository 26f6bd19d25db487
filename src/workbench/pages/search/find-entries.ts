/** Runs a search, and names and types the hits that are shown. */
import { RDF } from '../../../rdf/vocabulary.js';
import { labelsOf } from '../../api/labels.js';
import { inAnyGraph, iriRef, isWritableIri, valuesOf } from '../../api/patterns.js';
import { select } from '../../api/sparql.js';
import type { Labels } from './names.js';
import { type Hit, preferShownLabels, rankHits } from './rank-hits.js';
import { MOST_CANDIDATES, type Search, searchQuery } from './search-query.js';

const MOST_TYPES = 3;
/** So many hits are ordered by the reader's language. It is fixed, so that more results move none that is shown. */
const LEADERS = 100;

export interface Entry extends Hit {
  readonly types: readonly string[];
}

export interface Findings {
  readonly search: Search;
  readonly entries: readonly Entry[];
  readonly labels: Labels;
  readonly total: number;
  /** The index may have more than `total`. */
  readonly isCut: boolean;
  readonly warnings: readonly string[];
}

export async function findEntries(search: Search, count: number, signal: AbortSignal): Promise<Findings> {
  const { rows, warnings } = await select(searchQuery(search), signal);
  const hits = rankHits(rows, search);
  const leaders = hits.slice(0, LEADERS);
  const names = await labelsOf(irisOf(hits.slice(0, Math.max(count, LEADERS))), signal);
  const ordered = search.isLucene ? hits : [...preferShownLabels(leaders, names), ...hits.slice(LEADERS)];
  const shown = ordered.slice(0, count);
  const types = await typesOf(irisOf(shown), signal);
  const entries = shown.map((hit) => ({ ...hit, types: types.get(hit.resource.value)?.slice(0, MOST_TYPES) ?? [] }));
  const vocabulary = entries.flatMap(({ types, matches }) => [...types, ...matches.map(({ property }) => property)]);
  const labels = new Map([...names, ...(await labelsOf(vocabulary, signal))]);

  // A resource is a document in each of its graphs, and each document has a score.
  const documents = new Set(rows.map(({ resource, score }) => `${resource?.value} ${score?.value}`));
  return { search, entries, labels, total: hits.length, isCut: documents.size >= MOST_CANDIDATES, warnings };
}

function irisOf(hits: readonly Hit[]): string[] {
  return hits.filter(({ resource }) => resource.termType === 'NamedNode').map(({ resource }) => resource.value);
}

async function typesOf(iris: readonly string[], signal: AbortSignal): Promise<Map<string, string[]>> {
  const types = new Map<string, string[]>();
  if (iris.length === 0) return types;
  const pattern = `${valuesOf('?resource', iris.filter(isWritableIri))} ?resource ${iriRef(RDF.type)} ?type`;
  const { rows } = await select(`SELECT DISTINCT ?resource ?type { ${inAnyGraph(pattern)} }`, signal);
  for (const { resource, type } of rows) {
    if (!resource || type?.termType !== 'NamedNode') continue;
    types.set(resource.value, [...(types.get(resource.value) ?? []), type.value]);
  }
  return types;
}
