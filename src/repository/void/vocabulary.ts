import { COMMON_PREFIXES } from '../../rdf/prefixes.js';
import { RDF_NAMESPACE, vocabulary, XSD_NAMESPACE } from '../../rdf/vocabulary.js';

/** The graph in which a query finds the description, with or without a server. */
export const VOID_GRAPH = 'urn:trimaran:void';
/** Below a server's root (VoID §7.2). */
export const VOID_PATH = '/.well-known/void';

/** Apart from `rdf:type`, every predicate and class of a description is in one of these. */
export const NAMESPACES = {
  void: COMMON_PREFIXES.void,
  'void-ext': 'http://ldf.fi/void-ext#',
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  sh: COMMON_PREFIXES.sh,
};

export const FORMATS_NAMESPACE = 'http://www.w3.org/ns/formats/';
export const DESCRIPTION_PREFIXES = {
  ...NAMESPACES,
  formats: FORMATS_NAMESPACE,
  rdf: RDF_NAMESPACE,
  xsd: XSD_NAMESPACE,
};

export const VOID = vocabulary(NAMESPACES.void, [
  'Dataset',
  'DatasetDescription',
  'Linkset',
  'class',
  'classes',
  'classPartition',
  'distinctObjects',
  'distinctSubjects',
  'entities',
  'linkPredicate',
  'objectsTarget',
  'properties',
  'property',
  'propertyPartition',
  'subjectsTarget',
  'subset',
  'triples',
]);

export const EXT = vocabulary(NAMESPACES['void-ext'], [
  'datatype',
  'datatypePartition',
  'distinctBlankNodeObjects',
  'distinctBlankNodeSubjects',
  'distinctIRIReferenceObjects',
  'distinctIRIReferenceSubjects',
  'distinctLiterals',
]);

export const SD = vocabulary(NAMESPACES.sd, [
  'Dataset',
  'Graph',
  'GraphCollection',
  'NamedGraph',
  'Service',
  'availableGraphs',
  'defaultDataset',
  'defaultEntailmentRegime',
  'defaultGraph',
  'endpoint',
  'feature',
  'graph',
  'inputFormat',
  'name',
  'namedGraph',
  'resultFormat',
  'supportedLanguage',
]);

export const SH = vocabulary(NAMESPACES.sh, ['declare', 'namespace', 'prefix']);
