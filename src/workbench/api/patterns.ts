/** Pieces of the SPARQL that the pages write. */
import { termToNTriples } from '../../formats/term-syntax.js';
import { namedNode } from '../../rdf/terms.js';

export function iriRef(iri: string): string {
  return termToNTriples(namedNode(iri));
}

/** SPARQL has no way to write an IRI with a space or an angle bracket, say. */
export function isWritableIri(iri: string): boolean {
  return iriRef(iri) === `<${iri}>`;
}

export function valuesOf(variable: string, iris: Iterable<string>): string {
  return `VALUES ${variable} { ${Array.from(iris, iriRef).join(' ')} }`;
}

/** Binds `?graph` for a named graph. A match can come several times, so ask for distinct rows. */
export function inAnyGraph(pattern: string): string {
  return `{ { ${pattern} } UNION { GRAPH ?graph { ${pattern} } } }`;
}
