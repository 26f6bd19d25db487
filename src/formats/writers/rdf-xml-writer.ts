import { isAbsoluteIri } from '../../rdf/iri.js';
import { filterPrefixes, type Prefixes } from '../../rdf/prefixes.js';
import { type NamedNode, namedNode, type Quad, type Resource, type Term } from '../../rdf/terms.js';
import { RDF_NAMESPACE, XSD } from '../../rdf/vocabulary.js';
import { codePointName } from '../characters.js';
import { IriShortener } from '../iri-shortener.js';
import { isXmlName, NAME_PART, NAME_START } from '../names.js';
import { writableLabel } from '../term-syntax.js';
import { escapeXml } from '../xml/escape-xml.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../xml/namespace-scopes.js';
import { isSyntaxName } from '../xml/rdf-xml-names.js';
import { groupQuads } from './group-quads.js';
import { cannotHold, type QuadWriter } from './quad-writer.js';

/** The look-behind runs backwards from the end, so it finds the longest name in linear time. */
const LAST_NAME = new RegExp(`$(?<=([${NAME_START}][${NAME_PART}.]*))`, 'u');

interface ElementName {
  readonly name: string;
  /** The namespace attribute that the element needs, if the root lacks it. */
  readonly declaration: string;
}

/** RDF/XML, one `rdf:Description` a subject. The root declares the prefixes that the first quads use. */
export class RdfXmlWriter implements QuadWriter {
  readonly #shortener: IriShortener;
  readonly #rootPrefixes = new Map([['rdf', RDF_NAMESPACE]]);
  #hasStarted = false;

  constructor(prefixes: Prefixes) {
    this.#shortener = new IriShortener({ ...filterPrefixes(prefixes, isDeclarable), rdf: RDF_NAMESPACE }, isXmlName);
  }

  write(quads: readonly Quad[]): string {
    const head = this.#start(quads);
    const descriptions = groupQuads(quads, 'subject').map((ofSubject) => this.#description(ofSubject));
    return head + descriptions.join('');
  }

  end(): string {
    return `${this.#start([])}</rdf:RDF>\n`;
  }

  #start(quads: readonly Quad[]): string {
    if (this.#hasStarted) return '';
    this.#hasStarted = true;
    for (const { predicate } of quads) this.#shortener.shorten(predicate.value);
    for (const [prefix, namespace] of this.#shortener.used) this.#rootPrefixes.set(prefix, namespace);
    const declarations = [...this.#rootPrefixes].map(([prefix, iri]) => attribute(`xmlns:${prefix}`, namedNode(iri)));
    return `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF${declarations.join('\n        ')}>\n`;
  }

  #description(quads: readonly Quad[]): string {
    const properties = groupQuads(quads, 'predicate').flatMap((ofPredicate) => {
      const name = this.#elementName(ofPredicate[0].predicate);
      return ofPredicate.map(({ object }) => `    ${property(name, object)}\n`);
    });
    return `  <rdf:Description${reference('rdf:about', quads[0].subject)}>\n${properties.join('')}  </rdf:Description>\n`;
  }

  #elementName(predicate: NamedNode): ElementName {
    const iri = predicate.value;
    if (isSyntaxName(iri)) throw cannotHold('RDF/XML', predicate, 'the name is part of its syntax, not a predicate');
    const shortName = this.#shortener.shorten(iri);
    if (shortName && this.#rootPrefixes.has(shortName.split(':', 1)[0])) return { name: shortName, declaration: '' };

    const name = LAST_NAME.exec(iri)?.[1] ?? '';
    const namespace = iri.slice(0, iri.length - name.length);
    if (!name || !isNamespace(namespace)) {
      throw cannotHold('RDF/XML', predicate, 'a predicate must be a namespace followed by an XML name');
    }
    return { name, declaration: attribute('xmlns', predicate, namespace) };
  }
}

function property({ name, declaration }: ElementName, object: Term): string {
  if (object.termType !== 'Literal') return `<${name}${declaration}${reference('rdf:resource', object)}/>`;
  let attributes = declaration;
  if (object.language) attributes += attribute('xml:lang', object, object.language);
  else if (object.datatype.value !== XSD.string) attributes += attribute('rdf:datatype', object.datatype);
  return `<${name}${attributes}>${escape(object.value, object)}</${name}>`;
}

function reference(iriAttribute: string, node: Resource): string {
  if (node.termType === 'NamedNode') return attribute(iriAttribute, node);
  // An XML name cannot start with a digit. A label that starts with the added mark gets one too, to stay different.
  return attribute('rdf:nodeID', node, writableLabel(node.value).replace(/^[\d_]/, '_$&'));
}

function attribute(name: string, term: Term, text = term.value): string {
  return ` ${name}="${escape(text, term)}"`;
}

function escape(text: string, term: Term): string {
  return escapeXml(text, (character) => cannotHold('RDF/XML', term, `XML cannot carry ${codePointName(character)}`));
}

/** Parsers trim a namespace, and keep two for XML itself. */
function isNamespace(text: string): boolean {
  return text !== '' && text === text.trim() && text !== XML_NAMESPACE && text !== XMLNS_NAMESPACE;
}

function isDeclarable(prefix: string, namespace: string): boolean {
  return isXmlName(prefix) && !/^xml/i.test(prefix) && isAbsoluteIri(namespace) && isNamespace(namespace);
}
