import { openRepository, query } from '../../../support/repository.js';

export const EPSG_4326 = 'http://www.opengis.net/def/crs/EPSG/0/4326';

/** In a test's SPARQL, `[POINT(1 2)]` stands for the WKT literal. */
export function withShapes(text) {
  return text.replace(/\[((?:<|[A-Z]{4})[^\]]*)\]/g, '"$1"^^geo:wktLiteral');
}

export function box(west, south, east, north) {
  return `[POLYGON((${west} ${south}, ${east} ${south}, ${east} ${north}, ${west} ${north}, ${west} ${south}))]`;
}

/** The text of each expression's value, or undefined for an error. */
export async function valuesOf(...expressions) {
  const bindings = expressions.map((expression, index) => `(${expression} AS ?v${index})`).join(' ');
  const [row] = await (await query(await openRepository(), withShapes(`SELECT ${bindings} {}`))).toArray();
  return expressions.map((_, index) => row.get(`v${index}`)?.value);
}

export async function numberOf(expression) {
  return Number((await valuesOf(expression))[0]);
}
