import { BlankNodeScope } from '../../../rdf/blank-node-scope.js';
import { resolveIri } from '../../../rdf/iri.js';
import { DEFAULT_GRAPH, NamedNode, Quad, type Resource, type Term } from '../../../rdf/terms.js';
import { RDF, RDF_NAMESPACE, vocabulary } from '../../../rdf/vocabulary.js';
import { findEncodingFault } from '../../input/encodings.js';
import { isXmlName } from '../../names.js';
import { excerpt } from '../../problems.js';
import { isSyntaxName, RDF_XML } from '../../xml/rdf-xml-names.js';
import { type XmlElement, XmlParser } from '../../xml/xml-parser.js';
import { CheckedTerms } from '../checked-terms.js';
import type { QuadReader, ReaderSettings } from '../quad-reader.js';
import { type Attributes, readAttributes, type SyntaxAttribute } from './rdf-xml-attributes.js';
import { XmlLiteral } from './xml-literal.js';

const NAMES = vocabulary(RDF_NAMESPACE, ['XMLLiteral', 'Statement', 'subject', 'predicate', 'object']);
const NOT_WHITE_SPACE = /[^ \t\r\n]/;

/** What an element inherits. */
interface Scope {
  readonly base: string | undefined;
  readonly language: string;
}

/** A triple that waits for its object. */
interface Arc {
  readonly subject: Resource;
  readonly predicate: string;
  /** Names the triple's reification. */
  readonly statement?: NamedNode;
}

/** What an open element may hold. */
type Content =
  | { readonly kind: 'nodes' | 'nothing' }
  | { readonly kind: 'properties'; readonly subject: Resource; itemCount: number }
  | { readonly kind: 'value'; readonly arc: Arc; readonly datatype?: string; text: string; hasNode: boolean }
  | { readonly kind: 'collection'; tail: Arc }
  | { readonly kind: 'markup'; readonly arc: Arc; readonly markup: XmlLiteral };

interface Frame {
  readonly name: string;
  readonly scope: Scope;
  readonly content: Content;
}

/** The grammar of RDF 1.1 XML Syntax §7, with a frame for each open element. */
export class RdfXmlReader implements QuadReader {
  readonly quads: Quad[] = [];
  readonly #settings: ReaderSettings;
  readonly #parser: XmlParser;
  readonly #terms: CheckedTerms;
  readonly #blankNodes = new BlankNodeScope();
  readonly #frames: Frame[] = [];
  readonly #usedIds = new Set<string>();

  constructor(settings: ReaderSettings) {
    this.#settings = settings;
    this.#terms = new CheckedTerms(
      settings,
      (problem) => this.#fail(problem),
      () => this.#parser.place,
    );
    this.#parser = new XmlParser(
      {
        open: (element) => this.#open(element),
        close: (element) => this.#close(element),
        text: (text) => this.#text(text),
        aside: (markup) => this.#markup?.aside(markup),
      },
      { file: settings.file, limits: settings.limits, allowsLeadingSpace: !settings.strict },
    );
  }

  get line(): number {
    return this.#parser.place.line;
  }

  write(chunk: string): void {
    const fault = findEncodingFault(chunk);
    this.#parser.write(fault < 0 ? chunk : chunk.slice(0, fault));
    if (fault >= 0) this.#fail(this.#settings.encodingFault);
  }

  end(): void {
    this.#parser.end();
  }

  get #markup(): XmlLiteral | undefined {
    const content = this.#frames.at(-1)?.content;
    return content?.kind === 'markup' ? content.markup : undefined;
  }

  #open(element: XmlElement): void {
    if (this.#markup) return this.#markup.open(element);
    const parent = this.#frames.at(-1);
    const scope = scopeOf(element, parent?.scope ?? { base: this.#settings.baseIri, language: '' });
    const content = parent ? this.#openChild(element, scope, parent) : this.#openRoot(element, scope);
    this.#frames.push({ name: element.name, scope, content });
  }

  #openRoot(element: XmlElement, scope: Scope): Content {
    for (const [prefix, namespace] of Object.entries(element.ns)) this.#settings.onPrefix?.(prefix, namespace);
    if (element.uri + element.local === RDF_XML.RDF) {
      if (this.#settings.strict) this.#allowOnly([], element, this.#attributesOf(element));
      return { kind: 'nodes' };
    }
    // Much XML that is not RDF would parse as a lone node element, and give nonsense.
    const mayBeRdf = this.#settings.strict || Object.values(element.ns).includes(RDF_NAMESPACE);
    if (!mayBeRdf)
      this.#fail(`the content is XML, but not RDF/XML: <${element.name}> does not declare ${RDF_NAMESPACE}`);
    return propertiesOf(this.#node(element, scope));
  }

  #openChild(element: XmlElement, scope: Scope, { name, content }: Frame): Content {
    if (content.kind === 'properties') return this.#property(element, scope, content);
    if (content.kind === 'nothing') this.#fail(mustBeEmpty(name));
    if (content.kind === 'value') {
      if (content.hasNode) this.#fail(`<${name}> holds a second node; repeat the property for each value`);
      if (content.datatype !== undefined || NOT_WHITE_SPACE.test(content.text)) this.#fail(mixedContent(name));
    }

    const node = this.#node(element, scope);
    if (content.kind === 'value') {
      content.hasNode = true;
      this.#complete(content.arc, node);
    } else if (content.kind === 'collection') {
      const cell = this.#blankNodes.fresh();
      this.#complete(content.tail, cell);
      this.#add(cell, RDF.first, node);
      content.tail = { subject: cell, predicate: RDF.rest };
    }
    return propertiesOf(node);
  }

  #node(element: XmlElement, scope: Scope): Resource {
    const type = this.#iriOf(element, 'node', RDF_XML.Description);
    const { syntax, properties } = this.#attributesOf(element);
    this.#allowOnly(['about', 'ID', 'nodeID'], element, { syntax, properties: [] });
    if (Object.keys(syntax).length > 1)
      this.#fail(`<${element.name}> may have only one of rdf:about, rdf:ID and rdf:nodeID`);

    const node =
      syntax.ID === undefined ? this.#resource(syntax.about, syntax.nodeID, scope) : this.#id(syntax.ID, scope);
    if (type !== RDF_XML.Description) this.#add(node, RDF.type, this.#terms.namedNode(type));
    this.#addProperties(node, properties, scope);
    return node;
  }

  #property(element: XmlElement, scope: Scope, parent: Content & { kind: 'properties' }): Content {
    const iri = this.#iriOf(element, 'property', RDF_XML.li);
    const attributes = this.#attributesOf(element);
    const { ID, parseType, resource, nodeID, datatype } = attributes.syntax;
    const arc = {
      subject: parent.subject,
      predicate: iri === RDF_XML.li ? `${RDF_NAMESPACE}_${++parent.itemCount}` : iri,
      statement: ID === undefined ? undefined : this.#id(ID, scope),
    };

    if (parseType !== undefined) {
      this.#allowOnly(['ID', 'parseType'], element, attributes);
      return this.#contentOfParseType(parseType, arc);
    }
    if (resource === undefined && nodeID === undefined && attributes.properties.length === 0) {
      this.#allowOnly(['ID', 'datatype'], element, attributes);
      return { kind: 'value', arc, datatype, text: '', hasNode: false };
    }

    this.#allowOnly(['ID', resource === undefined ? 'nodeID' : 'resource'], element, { ...attributes, properties: [] });
    const object = this.#resource(resource, nodeID, scope);
    this.#complete(arc, object);
    this.#addProperties(object, attributes.properties, scope);
    return { kind: 'nothing' };
  }

  #contentOfParseType(parseType: string, arc: Arc): Content {
    if (parseType === 'Collection') return { kind: 'collection', tail: arc };
    if (parseType !== 'Resource') return { kind: 'markup', arc, markup: new XmlLiteral() };
    const object = this.#blankNodes.fresh();
    this.#complete(arc, object);
    return propertiesOf(object);
  }

  #text(text: string): void {
    const frame = this.#frames.at(-1);
    if (!frame) return;
    const { name, content } = frame;
    if (content.kind === 'markup') content.markup.text(text);
    else if (content.kind === 'value' && !content.hasNode) content.text += text;
    else if (NOT_WHITE_SPACE.test(text)) {
      if (content.kind === 'nothing') this.#fail(mustBeEmpty(name));
      if (content.kind === 'value') this.#fail(mixedContent(name));
      this.#fail(`<${name}> may hold only elements, but has the text ${excerpt(text.trim())}`);
    }
  }

  #close(element: XmlElement): void {
    if (this.#markup?.hasOpenElement) return this.#markup.close(element);
    const frame = this.#frames.pop();
    if (!frame) return;
    const { scope, content } = frame;
    if (content.kind === 'collection') {
      this.#complete(content.tail, new NamedNode(RDF.nil));
    } else if (content.kind === 'markup') {
      this.#complete(content.arc, this.#terms.typed(content.markup.value, NAMES.XMLLiteral));
    } else if (content.kind === 'value' && !content.hasNode) {
      const { arc, text, datatype } = content;
      if (datatype === undefined) this.#complete(arc, this.#terms.string(text, scope.language));
      else this.#complete(arc, this.#terms.typed(text, resolveIri(datatype, scope.base)));
    }
  }

  #iriOf({ name, uri, local }: XmlElement, role: string, allowedSyntaxName: string): string {
    if (!uri) this.#fail(`<${name}> has no namespace, so it names no ${role}`);
    const iri = uri + local;
    if (iri !== allowedSyntaxName && isSyntaxName(iri))
      this.#fail(`<${name}> is not allowed where a ${role} is expected`);
    return iri;
  }

  #attributesOf(element: XmlElement): Attributes {
    return readAttributes(element, this.#terms.fail);
  }

  #allowOnly(allowed: readonly SyntaxAttribute[], element: XmlElement, { syntax, properties }: Attributes): void {
    const extra = Object.keys(syntax).find((name) => !allowed.includes(name as SyntaxAttribute));
    if (extra) this.#fail(`rdf:${extra} is not allowed on this <${element.name}>`);
    if (properties.length > 0)
      this.#fail(`the attribute <${properties[0].iri}> is not allowed on this <${element.name}>`);
  }

  #resource(reference: string | undefined, label: string | undefined, scope: Scope): Resource {
    if (reference !== undefined) return this.#terms.namedNode(resolveIri(reference, scope.base));
    if (label === undefined) return this.#blankNodes.fresh();
    if (this.#settings.strict && !isXmlName(label)) this.#fail(`the rdf:nodeID ${excerpt(label)} is not an XML name`);
    return this.#blankNodes.labelled(label);
  }

  #id(id: string, scope: Scope): NamedNode {
    const node = this.#terms.namedNode(resolveIri(`#${id}`, scope.base));
    if (this.#settings.strict) {
      if (!isXmlName(id)) this.#fail(`the rdf:ID ${excerpt(id)} is not an XML name`);
      if (this.#usedIds.has(node.value)) this.#fail(`the rdf:ID ${excerpt(id)} is used twice`);
      this.#usedIds.add(node.value);
    }
    return node;
  }

  #addProperties(subject: Resource, properties: Attributes['properties'], scope: Scope): void {
    for (const { iri, value } of properties) {
      const object =
        iri === RDF.type ? this.#resource(value, undefined, scope) : this.#terms.string(value, scope.language);
      this.#add(subject, iri, object);
    }
  }

  #complete({ subject, predicate, statement }: Arc, object: Term): void {
    this.#add(subject, predicate, object);
    if (!statement) return;
    this.#add(statement, RDF.type, new NamedNode(NAMES.Statement));
    this.#add(statement, NAMES.subject, subject);
    this.#add(statement, NAMES.predicate, new NamedNode(predicate));
    this.#add(statement, NAMES.object, object);
  }

  #add(subject: Resource, predicate: string, object: Term): void {
    this.quads.push(new Quad(subject, this.#terms.namedNode(predicate), object, this.#settings.graph ?? DEFAULT_GRAPH));
  }

  #fail(problem: string): never {
    return this.#parser.fail(problem);
  }
}

function scopeOf({ attributes }: XmlElement, parent: Scope): Scope {
  return {
    base: 'xml:base' in attributes ? resolveIri(attributes['xml:base'].value, parent.base) : parent.base,
    language: 'xml:lang' in attributes ? attributes['xml:lang'].value : parent.language,
  };
}

function propertiesOf(subject: Resource): Content {
  return { kind: 'properties', subject, itemCount: 0 };
}

function mustBeEmpty(name: string): string {
  return `<${name}> gives its value in attributes, so it must be empty`;
}

function mixedContent(name: string): string {
  return `<${name}> holds both a literal and elements; for markup, add rdf:parseType="Literal"`;
}
