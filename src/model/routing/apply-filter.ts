import { namedNode } from '../../rdf/terms.js';
import { filterRows, positionsWhere, gather, rowsOf } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import { NO_QUADS, OBJECT, POSG, PREDICATE, type QuadRows, SUBJECT } from '../../store/quads/quad-orders.js';
import { unionOf, without } from '../../store/quads/quad-rows.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { TripleFilter } from '../triple-filter.js';

export type TypeFilter = Extract<TripleFilter, { kind: 'type' }>;
type LanguageFilter = Extract<TripleFilter, { kind: 'language' }>;

/** Cheap tests go first and leave less for the others. A language test has to fetch terms. */
const COST = { predicate: 0, type: 1, all: 2, any: 2, language: 3 };

/** Those of the sorted quads that pass the filter in this version of the store. */
export async function applyFilter(filter: TripleFilter, quads: QuadRows, snapshot: Snapshot): Promise<QuadRows> {
  if (quads.size === 0) return NO_QUADS;
  switch (filter.kind) {
    case 'all': {
      let passed = quads;
      for (const part of cheapestFirst(filter.filters)) passed = await applyFilter(part, passed, snapshot);
      return passed;
    }
    case 'any': {
      let passed = NO_QUADS;
      for (const part of cheapestFirst(filter.filters)) {
        passed = unionOf([passed, await applyFilter(part, without(quads, passed), snapshot)]);
      }
      return passed;
    }
    case 'predicate':
      return keepListed(quads, PREDICATE, await idsOfIris(filter.predicates, snapshot));
    case 'language':
      return keepListed(quads, OBJECT, await inLanguage(filter, distinctIds(quads.columns[OBJECT]), snapshot));
    case 'type':
      return applyTypeFilter(filter, quads, snapshot);
    default:
      return filter satisfies never;
  }
}

/** Those of the sorted subjects that have one of the filter's types. */
export async function typedAmong(filter: TypeFilter, subjects: Uint32Array, snapshot: Snapshot): Promise<Uint32Array> {
  const [predicate, ...types] = await snapshot.idsOf([namedNode(filter.predicate), ...filter.types]);
  const isTyped = new Uint8Array(subjects.length);
  const cursor = snapshot.quads.tree(POSG).cursor();
  for (const type of types) {
    const typing = { ids: [predicate, type, NO_TERM] };
    for (let position = 0; position < subjects.length; position++) {
      typing.ids[2] = subjects[position];
      const pending = cursor.seek(typing);
      if (pending) await pending;
      if (cursor.isAt(typing)) isTyped[position] = 1;
      else if (cursor.done) break;
    }
  }
  return idsWhere(subjects, (position) => isTyped[position] === 1);
}

/** The quads that have one of these ids at a position. */
export function keepListed(quads: QuadRows, position: number, ids: Uint32Array): QuadRows {
  const listed = new Set(ids);
  const column = quads.columns[position];
  return filterRows(quads, (row) => listed.has(column[row]));
}

export function idsOfIris(iris: readonly string[], snapshot: Snapshot): Promise<Uint32Array> {
  return snapshot.idsOf(iris.map((iri) => namedNode(iri)));
}

/** In ascending order. */
export function distinctIds(ids: Uint32Array): Uint32Array {
  return sortUnique({ keyColumns: 1 }, rowsOf([ids])).columns[0];
}

async function applyTypeFilter(filter: TypeFilter, quads: QuadRows, snapshot: Snapshot): Promise<QuadRows> {
  const typed = keepListed(quads, SUBJECT, await typedAmong(filter, distinctIds(quads.columns[SUBJECT]), snapshot));
  if (filter.passesTyping) return typed;
  const [typingPredicate] = await idsOfIris([filter.predicate], snapshot);
  return filterRows(typed, (row) => typed.columns[PREDICATE][row] !== typingPredicate);
}

async function inLanguage(filter: LanguageFilter, objects: Uint32Array, snapshot: Snapshot): Promise<Uint32Array> {
  const passes = new Uint8Array(objects.length);
  for await (const { start, terms } of snapshot.dictionary.termsInOrder(objects)) {
    terms.forEach((term, offset) => {
      if (term.termType !== 'Literal') return;
      passes[start + offset] = Number(term.language ? filter.languages.includes(term.language) : filter.untagged);
    });
  }
  return idsWhere(objects, (position) => passes[position] === 1);
}

function idsWhere(ids: Uint32Array, test: (position: number) => boolean): Uint32Array {
  return gather(ids, positionsWhere(ids.length, test));
}

function cheapestFirst(filters: readonly TripleFilter[]): TripleFilter[] {
  return filters.toSorted((left, right) => COST[left.kind] - COST[right.kind]);
}
