import { GEO } from '../../../../../formats/geometry/vocabulary.js';
import type { Literal, Term } from '../../../../../rdf/terms.js';
import type { Table } from '../outcome.js';

const DATATYPES: readonly string[] = [GEO.wktLiteral, GEO.geoJSONLiteral];

export function isGeometry(term: Term | undefined): term is Literal {
  return term?.termType === 'Literal' && DATATYPES.includes(term.datatype.value);
}

/** Each geometry literal, with the place of its row. */
export function* geometryTerms({ variables, rows }: Pick<Table, 'variables' | 'rows'>): Generator<[Term, number]> {
  for (const [place, row] of rows.entries()) {
    for (const name of variables) {
      const term = row[name];
      if (isGeometry(term)) yield [term, place];
    }
  }
}
