/** The names to which RDF/XML gives a meaning of its own (RDF 1.1 XML Syntax §7.2.2 to §7.2.7). */
import { RDF_NAMESPACE, vocabulary } from '../../rdf/vocabulary.js';

const CORE_NAMES = ['RDF', 'ID', 'about', 'parseType', 'resource', 'nodeID', 'datatype'] as const;
const WITHDRAWN_NAMES = ['aboutEach', 'aboutEachPrefix', 'bagID'] as const;

export const RDF_XML = vocabulary(RDF_NAMESPACE, [...CORE_NAMES, ...WITHDRAWN_NAMES, 'Description', 'li']);

const SYNTAX_NAMES = new Set(Object.values(RDF_XML));

/** Such a name never stands for itself as a class or a property. */
export function isSyntaxName(iri: string): boolean {
  return SYNTAX_NAMES.has(iri);
}
