import { literal, namedNode, type Quad, quad, type Resource, type Term } from '../../rdf/terms.js';
import { XSD_NAMESPACE } from '../../rdf/vocabulary.js';

const XSD_LONG = namedNode(`${XSD_NAMESPACE}long`);

/** A string is an IRI, and a number a count. */
type Value = Term | string | number;

/** The statements about one resource, by predicate. */
export function about(subject: Resource, properties: Readonly<Record<string, Value | Value[]>>): Quad[] {
  const quads: Quad[] = [];
  for (const [iri, values] of Object.entries(properties)) {
    const predicate = namedNode(iri);
    for (const value of Array.isArray(values) ? values : [values]) quads.push(quad(subject, predicate, termOf(value)));
  }
  return quads;
}

/** void-generator leaves out a count of 0. */
export function unlessZero(count: number): number[] {
  return count === 0 ? [] : [count];
}

function termOf(value: Value): Term {
  if (typeof value === 'number') return literal(String(value), XSD_LONG);
  return typeof value === 'string' ? namedNode(value) : value;
}
