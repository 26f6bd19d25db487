/** The value of a text variable shows as the record's text, and joins only with the same record. */
import { literal } from '../../../../rdf/terms.js';
import type { QueryTerms } from '../../../../sparql/query-terms.js';
import { sortedIds } from '../../sorted-ids.js';
import type { FoundRecord } from './record-source.js';

type Identity = Pick<FoundRecord, 'origin' | 'id'>;

const identitiesByQuery = new WeakMap<QueryTerms, Map<number, Identity>>();

export function termIdOfRecord({ origin, id, text }: FoundRecord, terms: QueryTerms): number {
  const termId = terms.idOfIdentity(`${origin} record ${id}`, literal(text));
  const identities = identitiesByQuery.get(terms) ?? new Map<number, Identity>();
  identitiesByQuery.set(terms, identities.set(termId, { origin, id }));
  return termId;
}

/** The ascending ids of the records of one origin that are among a variable's values. */
export function recordsAmong(termIds: Uint32Array, origin: Identity['origin'], terms: QueryTerms): Uint32Array {
  const identities = identitiesByQuery.get(terms);
  const records = [...termIds].flatMap((termId) => identities?.get(termId) ?? []);
  return sortedIds(Uint32Array.from(records.filter((record) => record.origin === origin).map(({ id }) => id)));
}
