/**
 * Writes a graph as HDT, from term ids. The format sorts everything by text, so the distinct terms and eight bytes for
 * each triple are held, outside the heap, and the triples are read twice.
 */
import { DataError } from '../../base/errors.js';
import { COMMON_PREFIXES } from '../../rdf/prefixes.js';
import type { Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import {
  DICTIONARY_BLOCK,
  FILE_BLOCK,
  HDT_NAMESPACE,
  HEADER_BLOCK,
  type Sections,
  SPO_ORDER,
  TRIPLES_BLOCK,
} from './layout.js';
import { NumberPacker, packedLength, widthFor } from './packed-numbers.js';
import { StringPool, type WorkControl } from './string-pool.js';
import { hdtStringOf } from './term-strings.js';
import { bitmap, controlBlock, logArray, stringSection } from './write-parts.js';

type Batches<Batch> = AsyncIterable<Batch> | Iterable<Batch>;

export interface IdGraph {
  /** Every id is below this. */
  readonly idLimit: number;
  /** Distinct triples in any order, as columns of subjects, predicates and objects. Each call gives the same. */
  triples(): Batches<{ readonly size: number; readonly columns: readonly Uint32Array[] }>;
  /** The terms of ascending ids, in batches. */
  terms(ids: Uint32Array): Batches<{ readonly terms: readonly Term[] }>;
}

const [SUBJECT, PREDICATE, OBJECT] = [1, 2, 4];
const TRIPLES_BETWEEN_PAUSES = 65_536;
const DATASET = '<urn:trimaran:dump>';
const VOID = COMMON_PREFIXES.void;

interface Census {
  readonly size: number;
  /** By term id: the roles that it has, and how many triples have it as their subject. */
  readonly roles: Uint8Array;
  readonly triplesOfSubject: Uint32Array;
}

interface Dictionary {
  readonly pool: StringPool;
  /** The term id of each number of the pool. */
  readonly ids: Uint32Array;
  readonly sections: Sections<Uint32Array>;
}

interface BitmapTriples {
  readonly lastPairs: NumberPacker;
  readonly lastObjects: NumberPacker;
  readonly predicates: NumberPacker;
  readonly objects: NumberPacker;
}

/** Whatever HDT cannot hold is found before the first byte. */
export async function* writeHdt(graph: IdGraph, control: WorkControl): AsyncGenerator<Uint8Array> {
  const census = await takeCensus(graph, control);
  const dictionary = await sortTerms(graph, census, control);
  const triples = await sortTriples(graph, census, dictionary, control);
  for (const piece of piecesOf(dictionary, triples)) {
    await control.pause();
    if (piece.length > 0) yield piece;
  }
}

async function takeCensus(graph: IdGraph, control: WorkControl): Promise<Census> {
  control.charge(5 * graph.idLimit);
  const roles = new Uint8Array(graph.idLimit);
  const triplesOfSubject = new Uint32Array(graph.idLimit);
  let size = 0;
  for await (const rows of graph.triples()) {
    const [subjects, predicates, objects] = rows.columns;
    for (let row = 0; row < rows.size; row++) {
      roles[subjects[row]] |= SUBJECT;
      roles[predicates[row]] |= PREDICATE;
      roles[objects[row]] |= OBJECT;
      triplesOfSubject[subjects[row]]++;
    }
    size += rows.size;
    await control.pause();
  }
  return { size, roles, triplesOfSubject };
}

async function sortTerms(graph: IdGraph, { roles }: Census, control: WorkControl): Promise<Dictionary> {
  control.charge(8 * roles.length);
  const ids = select(roles.length, (id) => (roles[id] ? id : undefined));
  const pool = new StringPool(ids.length, control);
  for await (const { terms } of graph.terms(ids)) {
    for (const term of terms) pool.add(hdtStringOf(term));
    await control.pause();
  }
  const order = await pool.sorted();
  const section = (among: number, wanted: number) =>
    select(order.length, (rank) => ((roles[ids[order[rank]]] & among) === wanted ? order[rank] : undefined));
  const sections = {
    shared: section(SUBJECT | OBJECT, SUBJECT | OBJECT),
    subjects: section(SUBJECT | OBJECT, SUBJECT),
    predicates: section(PREDICATE, PREDICATE),
    objects: section(SUBJECT | OBJECT, OBJECT),
  };
  return { pool, ids, sections };
}

/** The values that there are for the positions below `length`. */
function select(length: number, valueAt: (position: number) => number | undefined): Uint32Array {
  const values = new Uint32Array(length);
  let count = 0;
  for (let position = 0; position < length; position++) {
    const value = valueAt(position);
    if (value !== undefined) values[count++] = value;
  }
  return values.slice(0, count);
}

/** A counting sort by subject. Within a subject, predicate and object are one number, which sorts natively. */
async function sortTriples(
  graph: IdGraph,
  { size, triplesOfSubject }: Census,
  { ids, sections }: Dictionary,
  control: WorkControl,
): Promise<BitmapTriples> {
  const { shared, subjects, predicates, objects } = sections;
  const objectLimit = shared.length + objects.length + 1;
  if (!Number.isSafeInteger(objectLimit * (predicates.length + 1))) {
    throw new DataError('HDT cannot be written with this many predicates; ask for N-Triples');
  }
  const widths = { predicate: widthFor(predicates.length), object: widthFor(objectLimit - 1) };
  control.charge(12 * graph.idLimit + 8 * size + packedLength(size, widths.predicate + widths.object + 2));

  const byTermId = (members: Uint32Array[], valueOf: (id: number, hdtId: number) => number) => {
    const values = new Uint32Array(graph.idLimit);
    let hdtId = 0;
    for (const section of members) section.forEach((member) => (values[ids[member]] = valueOf(ids[member], ++hdtId)));
    return values;
  };
  const predicateIds = byTermId([predicates], (_, hdtId) => hdtId);
  const objectIds = byTermId([shared, objects], (_, hdtId) => hdtId);
  const subjectStarts = new Uint32Array(shared.length + subjects.length + 1);
  const nextPlaces = byTermId([shared, subjects], (id, hdtId) => {
    subjectStarts[hdtId] = subjectStarts[hdtId - 1] + triplesOfSubject[id];
    return subjectStarts[hdtId - 1];
  });

  const pairs = new Float64Array(size);
  for await (const { size, columns } of graph.triples()) {
    for (let row = 0; row < size; row++) {
      pairs[nextPlaces[columns[0][row]]++] = predicateIds[columns[1][row]] * objectLimit + objectIds[columns[2][row]];
    }
    await control.pause();
  }

  const triples = {
    lastPairs: new NumberPacker(1, size),
    lastObjects: new NumberPacker(1, size),
    predicates: new NumberPacker(widths.predicate, size),
    objects: new NumberPacker(widths.object, size),
  };
  for (let subject = 1, nextPause = 0; subject < subjectStarts.length; subject++) {
    packSubject(pairs.subarray(subjectStarts[subject - 1], subjectStarts[subject]).sort(), objectLimit, triples);
    if (subjectStarts[subject] < nextPause) continue;
    nextPause = subjectStarts[subject] + TRIPLES_BETWEEN_PAUSES;
    await control.pause();
  }
  return triples;
}

function packSubject(pairs: Float64Array, objectLimit: number, triples: BitmapTriples): void {
  for (let index = 0; index < pairs.length; index++) {
    const predicate = Math.floor(pairs[index] / objectLimit);
    const endsSubject = index === pairs.length - 1;
    const endsPair = endsSubject || pairs[index + 1] >= (predicate + 1) * objectLimit;
    triples.objects.push(pairs[index] - predicate * objectLimit);
    triples.lastObjects.push(endsPair ? 1 : 0);
    if (!endsPair) continue;
    triples.predicates.push(predicate);
    triples.lastPairs.push(endsSubject ? 1 : 0);
  }
}

function* piecesOf({ pool, sections }: Dictionary, triples: BitmapTriples): Generator<Uint8Array> {
  const { shared, subjects, predicates, objects } = sections;
  const header = new TextEncoder().encode(headerText(sections, triples.objects.count));
  yield controlBlock(FILE_BLOCK);
  yield controlBlock(HEADER_BLOCK, { length: header.length });
  yield header;

  // The C++ library writes the first two properties, and the Java library the third.
  const inOrder = [shared, subjects, predicates, objects];
  const elements = inOrder.reduce((total, { length }) => total + length, 0);
  yield controlBlock(DICTIONARY_BLOCK, { mapping: 1, sizeStrings: pool.starts[pool.starts.length - 1], elements });
  for (const members of inOrder) yield* stringSection(pool, members);

  yield controlBlock(TRIPLES_BLOCK, { order: SPO_ORDER });
  yield* bitmap(triples.lastPairs);
  yield* bitmap(triples.lastObjects);
  yield* logArray(triples.predicates);
  yield* logArray(triples.objects);
}

function headerText({ shared, subjects, predicates, objects }: Sections<Uint32Array>, size: number): string {
  const statements = [
    `<${RDF.type}> <${HDT_NAMESPACE}Dataset>`,
    `<${RDF.type}> <${VOID}Dataset>`,
    `<${VOID}triples> "${size}"`,
    `<${VOID}properties> "${predicates.length}"`,
    `<${VOID}distinctSubjects> "${shared.length + subjects.length}"`,
    `<${VOID}distinctObjects> "${shared.length + objects.length}"`,
  ];
  return statements.map((statement) => `${DATASET} ${statement} .\n`).join('');
}
