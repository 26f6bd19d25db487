/** RDF4J's binary results table, version 4. Each value is a marker, and then texts with their lengths in front. */
import type { Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { type ResultsAnswer, solutionsOf } from './answer.js';

const MAGIC = 0x42525452; // BRTR
const VERSION = 4;
const MARKERS = { unbound: 0, iri: 4, blank: 5, plain: 6, tagged: 7, typed: 8, emptyRow: 9, end: 127 } as const;
const INTEGER_BYTES = 4;

const encoder = new TextEncoder();

/** A marker, a text, or a 32-bit integer. */
type Field = number | string | { readonly integer: number };

export async function* writeBinary(answer: ResultsAnswer): AsyncGenerator<Uint8Array> {
  const { variables, batches } = solutionsOf(answer);
  yield encode([{ integer: MAGIC }, { integer: VERSION }, { integer: variables.length }, ...variables]);
  for await (const { size, columns } of batches) {
    const fields: Field[] = [];
    for (let row = 0; row < size; row++) {
      if (columns.length === 0) fields.push(MARKERS.emptyRow);
      for (const column of columns) fields.push(...fieldsOf(column[row]));
    }
    yield encode(fields);
  }
  yield encode([MARKERS.end]);
}

function fieldsOf(term: Term | undefined): Field[] {
  if (!term) return [MARKERS.unbound];
  if (term.termType !== 'Literal') return [term.termType === 'NamedNode' ? MARKERS.iri : MARKERS.blank, term.value];
  if (term.language) return [MARKERS.tagged, term.value, term.language];
  if (term.datatype.value === XSD.string) return [MARKERS.plain, term.value];
  return [MARKERS.typed, term.value, ...fieldsOf(term.datatype)];
}

function encode(fields: readonly Field[]): Uint8Array {
  const roomFor = (field: Field) => INTEGER_BYTES + (typeof field === 'string' ? 3 * field.length : 0);
  const bytes = new Uint8Array(fields.reduce<number>((total, field) => total + roomFor(field), 0));
  const view = new DataView(bytes.buffer);
  let length = 0;
  for (const field of fields) {
    if (typeof field === 'number') {
      bytes[length++] = field;
      continue;
    }
    const start = length + INTEGER_BYTES;
    const written = typeof field === 'string' ? encoder.encodeInto(field, bytes.subarray(start)).written : 0;
    view.setInt32(length, typeof field === 'string' ? written : field.integer);
    length = start + written;
  }
  return bytes.slice(0, length);
}
