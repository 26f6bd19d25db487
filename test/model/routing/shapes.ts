/** The geometries of the random models, which are the values of `:shape`. */
import { expect } from 'vitest';
import { EX, rowsOf } from '../../support/repository.js';

const [POINT, LINE, FAR_POINT, MALFORMED] = ['POINT(1 1)', 'LINESTRING(0 0, 2 2)', 'POINT(50 50)', 'nan'].map(
  (text) => `"${text}"^^geo:wktLiteral`,
);
export const SHAPES = [POINT, LINE, FAR_POINT, MALFORMED];

/** `held` are the quads that the text node should hold, out of `all`. A filter finds shapes whether it holds them or not. */
export async function expectShapesToBeIndexed(repository, id, held, all) {
  const shapes = held.filter(({ p }) => p === ':shape');
  const malformedGeometries = shapes.filter(({ o }) => o === MALFORMED).length;
  const { counts = { geometries: 0, malformedGeometries: 0 } } = (await repository.status()).indexes.find(
    (index) => index.id === EX + id.slice(1),
  );
  expect(counts, id).toEqual({ geometries: shapes.length - malformedGeometries, malformedGeometries });

  const found = await rowsOf(
    repository,
    `SELECT ?s ?o ?g { { ?s :shape ?o } UNION { GRAPH ?g { ?s :shape ?o } } FILTER(geof:sfIntersects(?o, ${POINT})) }`,
  );
  const linesOf = (quads) => quads.map(({ s, o, g }) => `${s} ${o} ${g}`).sort();
  expect(linesOf(found)).toEqual(linesOf(all.filter(({ p, o }) => p === ':shape' && [POINT, LINE].includes(o))));
}
