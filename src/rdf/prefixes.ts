/** Prefixes that a query may use without declaring them. */
import { RDF_NAMESPACE, XSD_NAMESPACE } from './vocabulary.js';

/** Namespaces by prefix. */
export type Prefixes = Readonly<Record<string, string>>;

/** Those of the search forms. They survive any replacement of a store's list. */
export const BUILT_IN_PREFIXES = {
  search: 'http://www.openrdf.org/contrib/lucenesail#',
  textSearch: 'https://qlever.cs.uni-freiburg.de/textSearch/',
  pathSearch: 'https://qlever.cs.uni-freiburg.de/pathSearch/',
  ql: 'http://qlever.cs.uni-freiburg.de/builtin-functions/',
  pf: 'http://jena.hpl.hp.com/ARQ/property#',
  text: 'http://jena.apache.org/text#',
  geo: 'http://www.opengis.net/ont/geosparql#',
  geof: 'http://www.opengis.net/def/function/geosparql/',
} as const;

/** What a new store's list starts with. */
export const COMMON_PREFIXES = {
  rdf: RDF_NAMESPACE,
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: XSD_NAMESPACE,
  owl: 'http://www.w3.org/2002/07/owl#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  dcat: 'http://www.w3.org/ns/dcat#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  prov: 'http://www.w3.org/ns/prov#',
  schema: 'http://schema.org/',
  sh: 'http://www.w3.org/ns/shacl#',
  uom: 'http://www.opengis.net/def/uom/OGC/1.0/',
  void: 'http://rdfs.org/ns/void#',
} as const;

export function withoutBuiltIns(prefixes: Prefixes): Prefixes {
  return filterPrefixes(prefixes, (prefix) => !Object.hasOwn(BUILT_IN_PREFIXES, prefix));
}

export function filterPrefixes(prefixes: Prefixes, keep: (prefix: string, namespace: string) => boolean): Prefixes {
  return Object.fromEntries(Object.entries(prefixes).filter(([prefix, namespace]) => keep(prefix, namespace)));
}
