import type { DefinitionContext } from '../../../model/node-kind.js';
import type { NodeProperties } from '../../../model/node-schema.js';
import { MDLC } from '../../../model/vocabulary.js';
import type { Analyzer } from '../analysis/analyzer.js';
import { ANALYZER_NAMES, analyzerNamed, analyzerOfLuceneClass } from '../analysis/analyzers.js';
import { LANGUAGE_TABLE } from '../analysis/language-table.js';
import { standardAnalyzer } from '../analysis/standard-analyzer.js';
import type { LuceneParameters } from './lucene-parameters.js';

const CHOICES = ANALYZER_NAMES.map((name) => `"${name}"`).join(', ');

/** An analyzer that does not exist is an error, never a silent substitute. */
export function chooseAnalyzer(
  properties: NodeProperties,
  parameters: LuceneParameters,
  context: DefinitionContext,
): Analyzer {
  const name = properties.string(MDLC.analyzer) ?? standardAnalyzer.name;
  const named = analyzerNamed(name) ?? analyzerOfLuceneClass(name);
  if (!named) context.error(MDLC.analyzer, `there is no analyzer "${name}"; ${adviceFor(name)}`);

  const analyzer = readClass(parameters, 'analyzer') ?? named ?? standardAnalyzer;
  if ((readClass(parameters, 'queryAnalyzer') ?? analyzer) !== analyzer) {
    const reason = `queries are analyzed as the text is, by "${analyzer.name}"`;
    context.warn(MDLC.luceneParam, `the parameter "queryAnalyzer" has no effect: ${reason}`);
  }
  return analyzer;
}

function adviceFor(name: string): string {
  const language = Object.entries(LANGUAGE_TABLE).find(
    ([, { className }]) => className.toLowerCase() === name.toLowerCase(),
  );
  return language ? `did you mean "${language[0]}"?` : `use one of ${CHOICES}`;
}

function readClass(parameters: LuceneParameters, key: 'analyzer' | 'queryAnalyzer'): Analyzer | undefined {
  const className = parameters.string(key);
  if (className === undefined) return undefined;
  const analyzer = analyzerOfLuceneClass(className);
  if (!analyzer) {
    parameters.error(key, `names ${className}, which has no counterpart here; set mdlc:analyzer to one of ${CHOICES}`);
  }
  return analyzer;
}
