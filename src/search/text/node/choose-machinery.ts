/** The analyzer and the engine that a node asks for. One that does not exist is an error, never a silent substitute. */
import type { DefinitionContext } from '../../../model/node-kind.js';
import type { NodeProperties } from '../../../model/node-schema.js';
import { MDLC, MDLC_NAMESPACE } from '../../../model/vocabulary.js';
import type { Analyzer } from '../analysis/analyzer.js';
import { standardAnalyzer } from '../analysis/standard-analyzer.js';
import { builtinEngine } from '../builtin/builtin-engine.js';
import { flexEngine } from '../flex/flex-engine.js';
import type { TextEngine } from '../text-engine.js';
import type { LuceneParameters } from './lucene-parameters.js';

const ANALYZERS = new Map([[standardAnalyzer.name, standardAnalyzer]]);
const ANALYZER_CLASSES = new Map([['org.apache.lucene.analysis.standard.StandardAnalyzer', standardAnalyzer]]);
const ENGINES = new Map([
  [MDLC.builtinEngine, builtinEngine],
  [MDLC.flexSearchEngine, flexEngine],
]);
const LUCENE_INDEX_CLASS = /^org\.eclipse\.rdf4j\.sail\.lucene\.(impl\.)?LuceneIndex$/;

export function chooseAnalyzer(
  properties: NodeProperties,
  parameters: LuceneParameters,
  context: DefinitionContext,
): Analyzer {
  for (const key of ['analyzer', 'queryAnalyzer'] as const) {
    const className = parameters.string(key);
    if (className !== undefined && !ANALYZER_CLASSES.has(className)) {
      parameters.error(key, `names the analyzer ${className}, which is not supported yet`);
    }
  }
  const name = properties.string(MDLC.analyzer) ?? standardAnalyzer.name;
  if (!ANALYZERS.has(name)) {
    const choices = [...ANALYZERS.keys()].map((known) => `"${known}"`).join(', ');
    context.error(MDLC.analyzer, `the analyzer "${name}" is not supported yet; use ${choices}`);
  }
  return ANALYZERS.get(name) ?? standardAnalyzer;
}

export function chooseEngine(
  properties: NodeProperties,
  parameters: LuceneParameters,
  context: DefinitionContext,
): TextEngine {
  const className = parameters.string('index');
  if (className !== undefined && !LUCENE_INDEX_CLASS.test(className)) {
    parameters.error('index', `names the engine ${className}, which is not supported`);
  }
  const iri = properties.iri(MDLC.engine) ?? MDLC.builtinEngine;
  if (!ENGINES.has(iri)) {
    context.error(MDLC.engine, `the engine ${iri.replace(MDLC_NAMESPACE, 'mdlc:')} is not supported yet`);
  } else if (properties.has(MDLC.engineUrl)) {
    context.warn(MDLC.engineUrl, `mdlc:engineUrl has no effect on ${iri.replace(MDLC_NAMESPACE, 'mdlc:')}`);
  }
  return ENGINES.get(iri) ?? builtinEngine;
}

export function checkScoring(
  properties: NodeProperties,
  parameters: LuceneParameters,
  context: DefinitionContext,
): void {
  const scoring = properties.string(MDLC.textScoring) ?? 'explicit';
  if (scoring !== 'explicit') context.error(MDLC.textScoring, `the scoring "${scoring}" is not supported yet`);
  const similarity = parameters.string('similarity');
  if (similarity !== undefined && !similarity.endsWith('.BM25Similarity')) {
    context.warn(MDLC.luceneParam, `the similarity ${similarity} is not supported, so searches rank by BM25`);
  }
}
