/** The terms that a model file is written in. */
import { BUILT_IN_PREFIXES } from '../rdf/prefixes.js';
import { RDF_NAMESPACE, vocabulary } from '../rdf/vocabulary.js';

export const MDLC_NAMESPACE = 'http://the-qa-company.com/modelcompiler/';
const SEARCH_NAMESPACE = BUILT_IN_PREFIXES.search;

/** Prefixes that a model file may use without declaring them. */
export const MODEL_PREFIXES = { mdlc: MDLC_NAMESPACE, search: SEARCH_NAMESPACE, rdf: RDF_NAMESPACE } as const;

export const MDLC = vocabulary(MDLC_NAMESPACE, [
  // Structure and templates
  'main',
  'node',
  'type',
  'parsedString',
  'parsedStringParam',
  'paramKey',
  'paramValue',
  // Settings
  'serverPort',
  'timeoutQuery',
  'timeoutUpdate',
  'unionDefaultGraph',
  'voidInDefaultGraph',
  'storageMode',
  'endpointThreshold',
  'rdfStoreSplit',
  'hdtReadMode',
  'hdtPassMode',
  'hdtSpec',
  'genHDTOption',
  'dumpLocation',
  'option',
  // Nodes
  'filterNode',
  'multiFilterNode',
  'linkedSailNode',
  'luceneNode',
  'pathSearchNode',
  'paramFilter',
  'paramLink',
  // Filters
  'predicateFilter',
  'languageFilter',
  'typeFilter',
  'typeFilterLuceneExp',
  'typeFilterLuceneGeoExp',
  'typeFilterPredicate',
  'typeFilterObject',
  'languageFilterLang',
  'acceptNoLanguageLiterals',
  'paramFilterAnd',
  'paramFilterOr',
  // Text indexes
  'dirLocation',
  'luceneLang',
  'luceneReindexQuery',
  'luceneEvalMode',
  'luceneMaxDocs',
  'luceneNumResults',
  'luceneParam',
  'analyzer',
  'engine',
  'engineUrl',
  'builtinEngine',
  'flexSearchEngine',
  'openSearchEngine',
  'textScoring',
  'textMatchBinds',
  // Path indexes
  'edgeQuery',
  'maxDepth',
  'maxPaths',
]);

export const SEARCH = vocabulary(SEARCH_NAMESPACE, ['indexid']);

export function isModelTerm(iri: string): boolean {
  return iri.startsWith(MDLC_NAMESPACE) || iri.startsWith(SEARCH_NAMESPACE);
}
