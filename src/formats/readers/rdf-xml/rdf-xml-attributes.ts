import { RDF_NAMESPACE } from '../../../rdf/vocabulary.js';
import { isSyntaxName, RDF_XML } from '../../xml/rdf-xml-names.js';
import type { XmlElement } from '../../xml/xml-parser.js';

const SYNTAX_ATTRIBUTES = ['ID', 'about', 'nodeID', 'resource', 'datatype', 'parseType'] as const;

export type SyntaxAttribute = (typeof SYNTAX_ATTRIBUTES)[number];

export interface Attributes {
  readonly syntax: Partial<Record<SyntaxAttribute, string>>;
  /** The attributes that stand for triples. */
  readonly properties: readonly { readonly iri: string; readonly value: string }[];
}

const SYNTAX_ATTRIBUTE_BY_IRI = new Map(SYNTAX_ATTRIBUTES.map((name) => [RDF_XML[name], name]));

/** The first RDF specification wrote these without a prefix (RDF 1.1 XML Syntax §6.1.4). */
const MAY_LACK_PREFIX = new Set(['ID', 'about', 'resource', 'parseType', 'type']);
const OF_OWL_XML = new Set(['ontologyIRI', 'IRI', 'abbreviatedIRI']);

/** Sorts an element's attributes by their meaning, leaving out those of XML itself. */
export function readAttributes(element: XmlElement, fail: (problem: string) => never): Attributes {
  const syntax: Attributes['syntax'] = {};
  const properties = [];
  for (const { name, uri, local, value } of Object.values(element.attributes)) {
    if (/^xml/i.test(name)) continue;
    if (!uri && !MAY_LACK_PREFIX.has(local)) fail(explainMissingPrefix(name, element));
    const iri = (uri || RDF_NAMESPACE) + local;
    const role = SYNTAX_ATTRIBUTE_BY_IRI.get(iri);
    if (role && role in syntax) fail(`<${element.name}> has rdf:${role} twice`);
    if (role) syntax[role] = value;
    else if (isSyntaxName(iri)) fail(`${name} is not allowed as an attribute`);
    else properties.push({ iri, value });
  }
  return { syntax, properties };
}

function explainMissingPrefix(name: string, element: XmlElement): string {
  const isOwlXml = Object.keys(element.attributes).some((other) => OF_OWL_XML.has(other));
  if (isOwlXml) return 'the content is OWL/XML, which is not RDF; save the ontology as RDF/XML or Turtle';
  return `the attribute "${name}" of <${element.name}> needs a namespace prefix`;
}
