/** The suites' files, which their manifests name by `file:` IRIs. */
import { readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { readRdf } from '../../dist/internals.js';

export function readBytes(iri) {
  return readFileSync(new URL(iri));
}

export function readText(iri) {
  return readBytes(iri).toString('utf8');
}

/** For what is expected. N3.js reads it where it can, so that a fault of our readers is not on both sides. */
export async function readQuads(iri) {
  if (iri.endsWith('.rdf')) return readWithProduct(iri, { baseIri: iri });
  return parseWithN3(readText(iri), iri);
}

export function parseWithN3(text, baseIRI = undefined) {
  return new Parser({ baseIRI }).parse(text);
}

export async function readWithProduct(iri, { syntax = undefined, ...options }) {
  const quads = [];
  for await (const batch of readRdf({ content: readBytes(iri), name: iri, syntax }, options)) quads.push(...batch);
  return quads;
}
