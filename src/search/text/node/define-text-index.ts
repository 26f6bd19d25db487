import type { DefinitionContext, IndexDefinition, ModelQuery } from '../../../model/node-kind.js';
import type { NodeProperties } from '../../../model/node-schema.js';
import { MDLC, SEARCH } from '../../../model/vocabulary.js';
import { BUILT_IN_PREFIXES } from '../../../rdf/prefixes.js';
import { SPATIAL_INDEX_VERSION } from '../../geo/index/spatial-trees.js';
import { analyzerRule, QLEVER_RULE } from '../analysis/record-words.js';
import { unicodeVersion } from '../analysis/unicode-version.js';
import { type RecordScoring, type TextSettings, TRIPLE_PARTS } from '../text-settings.js';
import { chooseAnalyzer } from './choose-analyzer.js';
import { checkSimilarity, chooseEngine } from './choose-machinery.js';
import { LuceneParameters, splitAtSpaces } from './lucene-parameters.js';
import { readRestrictions } from './restrictions.js';
import { EVALUATION_MODES } from './text-node-schema.js';

const DEFAULT_GEOMETRY_PREDICATE = `${BUILT_IN_PREFIXES.geo}asWKT`;

export function defineTextIndex(properties: NodeProperties, context: DefinitionContext): IndexDefinition<TextSettings> {
  const parameters = new LuceneParameters(properties, context);
  parameters.oneOf('evaluationMode', EVALUATION_MODES);
  checkSimilarity(parameters, context);
  const analyzer = chooseAnalyzer(properties, parameters, context);
  const { filter, fieldOfPredicate } = readRestrictions(properties, parameters);

  const settings: TextSettings = {
    engine: chooseEngine(properties, parameters, context),
    analyzer,
    recordRule: properties.has(MDLC.analyzer) ? analyzerRule(analyzer) : QLEVER_RULE,
    recordScoring: (properties.string(MDLC.textScoring) ?? 'explicit') as RecordScoring,
    geometryPredicates: splitAtSpaces(parameters.string('wktFields') ?? DEFAULT_GEOMETRY_PREDICATE).sort(),
    fieldOfPredicate,
    fuzzyPrefixLength: parameters.integer('fuzzyPrefixLength', 0) ?? 0,
    defaultLimit: parameters.integer('defaultNumDocs', 1) ?? properties.integer(MDLC.luceneNumResults) ?? Infinity,
    highestLimit: parameters.integer('maxDocuments', 1) ?? properties.integer(MDLC.luceneMaxDocs) ?? Infinity,
    toleratesFaults: parameters.string('incompletequeryfail')?.toLowerCase() === 'false',
    textMatchBinds: TRIPLE_PARTS.find((part) => part === properties.string(MDLC.textMatchBinds)) ?? 'subject',
  };
  return {
    id: parameters.string('indexid') ?? properties.iri(SEARCH.indexid),
    directory: parameters.string('lucenedir') ?? properties.string(MDLC.dirLocation),
    settings,
    contents: {
      engine: settings.engine.format,
      analyzer: [analyzer.name, analyzer.version],
      analyzesRecords: settings.recordRule !== QLEVER_RULE,
      geometryPredicates: settings.geometryPredicates,
      spatialIndex: SPATIAL_INDEX_VERSION,
      // Removing a statement must find the words that adding it did, and each Unicode version knows more letters.
      unicode: unicodeVersion(),
    },
    filter,
    reindexQuery: readReindexQuery(properties, parameters, context),
  };
}

function readReindexQuery(
  properties: NodeProperties,
  parameters: LuceneParameters,
  context: DefinitionContext,
): ModelQuery | undefined {
  const parameter = parameters.string('reindexQuery');
  const text = parameter ?? properties.string(MDLC.luceneReindexQuery);
  if (text === undefined) return undefined;
  return context.query(parameter === undefined ? MDLC.luceneReindexQuery : MDLC.luceneParam, text, ['s', 'p', 'o']);
}
