/** What is known of a stored file, and the triples that say so. */
import { UsageError } from '../../base/errors.js';
import { excerpt, FORBIDDEN_IN_IRI } from '../../formats/problems.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import { DEFAULT_GRAPH, literal, namedNode, type Quad, quad, type Term } from '../../rdf/terms.js';
import { RDF, vocabulary, XSD } from '../../rdf/vocabulary.js';

const SCHEMA = vocabulary('http://schema.org/', ['MediaObject', 'name', 'encodingFormat', 'contentSize', 'sha256']);

/** All of these go into HTTP headers. */
const LONGEST = { IRI: 2048, name: 255, type: 255 };
const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+( *;[\x20-\x2b\x2d-\x7e]*)?$/;

export interface FileInfo {
  readonly iri: string;
  readonly name?: string;
  /** A media type. */
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  /** In hexadecimal. */
  readonly sha256: string;
  /** The named graph that its triples were put in. */
  readonly graph?: string;
}

export function quadsOfFile({ iri, name, type, size, sha256, graph }: FileInfo): Quad[] {
  const graphName = graph === undefined ? DEFAULT_GRAPH : namedNode(graph);
  const statement = (predicate: string, object: Term) => quad(namedNode(iri), namedNode(predicate), object, graphName);
  return [
    statement(RDF.type, namedNode(SCHEMA.MediaObject)),
    statement(SCHEMA.encodingFormat, literal(type)),
    statement(SCHEMA.contentSize, literal(String(size), namedNode(XSD.integer))),
    statement(SCHEMA.sha256, literal(sha256)),
    ...(name === undefined ? [] : [statement(SCHEMA.name, literal(name))]),
  ];
}

export function checkLabels({ iri, name, type, graph }: Omit<FileInfo, 'size' | 'sha256'>): void {
  checkIri(iri, 'a file');
  if (graph !== undefined) checkIri(graph, 'a graph');
  if (name !== undefined) checkText(name, 'name');
  checkType(type);
}

export function checkType(type: string): void {
  checkText(type, 'type');
  if (!MEDIA_TYPE.test(type)) throw new UsageError(`${excerpt(type)} is not a media type, such as image/png`);
}

function checkIri(iri: string, named: string): void {
  checkText(iri, 'IRI');
  if (isAbsoluteIri(iri) && !FORBIDDEN_IN_IRI.test(iri)) return;
  throw new UsageError(`${excerpt(iri)} cannot name ${named}: it must be an absolute IRI, without < and >`);
}

function checkText(text: unknown, label: keyof typeof LONGEST): void {
  if (typeof text !== 'string' || !text.isWellFormed()) {
    throw new UsageError(`the ${label} of a file must be well-formed text`);
  }
  if (text.length > LONGEST[label]) {
    throw new UsageError(`the ${label} of a file may have at most ${LONGEST[label]} characters`);
  }
}
