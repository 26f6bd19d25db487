/** What all engines must agree on: which statements are text, what a field holds, how far a pattern expands. */
import { QueryError } from '../../base/errors.js';
import { DEFAULT_LIMITS, pastLimit } from '../../base/limits.js';
import { type Literal, namedNode, type Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { filterRows } from '../../storage/rows/rows.js';
import { PREDICATE, type QuadRows } from '../../store/quads/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { EngineSettings, SearchContext } from './text-engine.js';

export function isText(term: Term | undefined): term is Literal {
  return term?.termType === 'Literal' && term.datatype.value !== XSD.float;
}

/** The spatial index holds those of the geometry predicates. */
export async function withoutGeometries(
  quads: QuadRows,
  settings: EngineSettings,
  snapshot: Snapshot,
): Promise<QuadRows> {
  const geometries = await storedIds(settings.geometryPredicates, snapshot);
  if (geometries.length === 0) return quads;
  return filterRows(quads, (row) => !geometries.includes(quads.columns[PREDICATE][row]));
}

/** The predicates whose values are filed under a field: the field's own, unless it goes elsewhere, and any sent there. */
export function predicatesOfField(field: string, fieldOfPredicate: ReadonlyMap<string, string>): string[] {
  const sent = [...fieldOfPredicate].filter(([, target]) => target === field).map(([predicate]) => predicate);
  return fieldOfPredicate.has(field) ? sent : [field, ...sent];
}

export function predicateIdsOfField(field: string, settings: EngineSettings, snapshot: Snapshot): Promise<number[]> {
  return storedIds(predicatesOfField(field, settings.fieldOfPredicate), snapshot);
}

/** For the words that one prefix, wildcard, regular expression or range has been found to stand for so far. */
export function checkWordCount(count: number, { limits = DEFAULT_LIMITS }: SearchContext): void {
  if (count <= limits.wildcardWords) return;
  throw new QueryError(pastLimit('a part of the search matches too many words; narrow it', 'wildcardWords', limits));
}

async function storedIds(iris: readonly string[], snapshot: Snapshot): Promise<number[]> {
  const ids = await snapshot.idsOf(iris.map((iri) => namedNode(iri)));
  return [...ids].filter((id) => id !== NO_TERM);
}
