import { isAbsoluteIri } from '../../rdf/iri.js';
import { filterPrefixes, type Prefixes } from '../../rdf/prefixes.js';
import type { NamedNode, Quad, Resource, Term } from '../../rdf/terms.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';
import { IriShortener } from '../iri-shortener.js';
import { isXmlName } from '../names.js';
import { isPlainLocalName, writableLabel } from '../term-syntax.js';
import { groupQuads } from './group-quads.js';
import { cannotHold, type QuadWriter } from './quad-writer.js';

const NO_PREFIXES = new IriShortener({}, isPlainLocalName);

/**
 * JSON-LD, one node object a subject. The context has the prefixes that the first quads use.
 * Every literal is written as a string, because a JSON number or an `@json` value loses its lexical form.
 */
export class JsonLdWriter implements QuadWriter {
  #shortener: IriShortener;
  #context: Prefixes | undefined;

  constructor(prefixes: Prefixes) {
    const usable = filterPrefixes(prefixes, (prefix, namespace) => {
      return isDeclarable(prefix, namespace) && !looksCompact(namespace, prefixes);
    });
    this.#shortener = new IriShortener(usable, isPlainLocalName);
  }

  write(quads: readonly Quad[]): string {
    const lead = this.#context ? ',' : this.#start(quads);
    const objects = groupQuads(quads, 'graph').flatMap((ofGraph) => this.#objectsOfGraph(ofGraph));
    return lead + objects.map((object) => `\n${JSON.stringify(object, null, 2)}`.replaceAll('\n', '\n    ')).join(',');
  }

  end(): string {
    return `${this.#context ? '' : this.#start([])}\n  ]\n}\n`;
  }

  #start(quads: readonly Quad[]): string {
    for (const ofGraph of groupQuads(quads, 'graph')) graphObjects(ofGraph, this.#shortener);
    this.#context = Object.fromEntries(this.#shortener.used);
    this.#shortener = new IriShortener(this.#context, isPlainLocalName);
    return `{\n  "@context": ${JSON.stringify(this.#context, null, 2).replaceAll('\n', '\n  ')},\n  "@graph": [`;
  }

  /** An IRI such as `<geo:1,2>` would be read as a prefixed name, so the objects around it switch the context off. */
  #objectsOfGraph(quads: readonly Quad[]): object[] {
    const context = this.#context ?? {};
    const isAmbiguous = quads.some((quad) => irisOf(quad).some((iri) => looksCompact(iri, context)));
    if (!isAmbiguous) return graphObjects(quads, this.#shortener);
    return graphObjects(quads, NO_PREFIXES).map((object) => ({ '@context': null, ...object }));
  }
}

function graphObjects(quads: readonly Quad[], shortener: IriShortener): object[] {
  const { graph } = quads[0];
  const nodes = groupQuads(quads, 'subject').map((ofSubject) => nodeObject(ofSubject, shortener));
  return graph.termType === 'DefaultGraph' ? nodes : [{ '@id': identifier(graph, shortener), '@graph': nodes }];
}

function nodeObject(quads: readonly Quad[], shortener: IriShortener): object {
  const node: Record<string, unknown> = { '@id': identifier(quads[0].subject, shortener) };
  const types: string[] = [];
  const others: Quad[] = [];
  for (const quad of quads) {
    const { predicate, object } = quad;
    const isType = predicate.value === RDF.type && object.termType === 'NamedNode' && isVocabularyIri(object.value);
    if (isType) types.push(vocabularyName(object, shortener));
    else others.push(quad);
  }
  if (types.length > 0) node['@type'] = oneOrMany(types);
  for (const ofPredicate of groupQuads(others, 'predicate')) {
    const values = ofPredicate.map(({ object }) => value(object, shortener));
    node[vocabularyName(ofPredicate[0].predicate, shortener)] = oneOrMany(values);
  }
  return node;
}

function oneOrMany(values: readonly unknown[]): unknown {
  return values.length === 1 ? values[0] : values;
}

function value(term: Term, shortener: IriShortener): string | object {
  if (term.termType !== 'Literal') return { '@id': identifier(term, shortener) };
  if (term.language) return { '@value': term.value, '@language': term.language };
  if (term.datatype.value === XSD.string) return term.value;
  return { '@value': term.value, '@type': vocabularyName(term.datatype, shortener) };
}

function identifier(node: Resource, shortener: IriShortener): string {
  if (node.termType === 'BlankNode') return `_:${writableLabel(node.value)}`;
  if (/^(@[A-Za-z]+$|_:)/.test(node.value)) throw cannotHold('JSON-LD', node, 'it reads as a keyword or a blank node');
  return shortener.shorten(node.value) ?? node.value;
}

function vocabularyName(node: NamedNode, shortener: IriShortener): string {
  if (isVocabularyIri(node.value)) return shortener.shorten(node.value) ?? node.value;
  throw cannotHold('JSON-LD', node, 'a predicate or a datatype must be an absolute IRI without spaces');
}

function isVocabularyIri(iri: string): boolean {
  return isAbsoluteIri(iri) && !/\s/.test(iri);
}

function irisOf({ subject, predicate, object, graph }: Quad): string[] {
  const terms = [subject, predicate, object.termType === 'Literal' ? object.datatype : object, graph];
  return terms.filter((term) => term.termType === 'NamedNode').map((term) => term.value);
}

function looksCompact(iri: string, prefixes: Prefixes): boolean {
  const colon = iri.indexOf(':');
  return colon > 0 && !iri.startsWith('//', colon + 1) && Object.hasOwn(prefixes, iri.slice(0, colon));
}

/** JSON-LD takes a term for a prefix only if its IRI ends in a delimiter. */
function isDeclarable(prefix: string, namespace: string): boolean {
  return isXmlName(prefix) && !prefix.startsWith('_') && isVocabularyIri(namespace) && /[:/?#[\]@]$/.test(namespace);
}
