import { chooseIndex, describeMissingIndex } from '../../../model/index-choice.js';
import type { IndexChoice, QueryFeatures } from '../../../model/node-kind.js';
import { BUILT_IN_PREFIXES } from '../../../rdf/prefixes.js';
import type { Pattern, PatternOf } from '../../../sparql/algebra/algebra.js';
import { childrenOf, rewritePattern } from '../../../sparql/algebra/traverse.js';
import type { QueryContext, RewriteBody } from '../../../sparql/extension.js';
import { isService } from '../../arguments/pattern-terms.js';
import { queryFeatures } from '../../query-features.js';
import { checkNodeProperties } from '../edges/open-edges.js';
import { type PathParameters, readPathParameters } from '../path-parameters.js';
import { PathSearchOperator } from '../path-search-operator.js';
import type { PathNode, PathSettings } from '../path-settings.js';
import { feedSides } from './feed-sides.js';

/** Puts an operator in place of every `SERVICE pathSearch:`, at any depth. */
export async function rewritePathSearches(
  query: Pattern,
  indexes: IndexChoice<PathSettings>,
  context: QueryContext,
  rewriteBody: RewriteBody,
): Promise<Pattern> {
  const services = servicesIn(query);
  if (services.length === 0) return query;
  const features = queryFeatures(query);
  const claims = new Map<Pattern, Pattern>();
  for (const service of services) {
    const parameters = await readPathParameters(service.parts, rewriteBody);
    const node = chooseNode(parameters, indexes, features, context);
    if (!parameters.edgePattern) checkNodeProperties(node, parameters);
    claims.set(service, { kind: 'custom', operator: new PathSearchOperator(parameters, node) });
  }
  return feedSides(rewritePattern(query, (pattern) => claims.get(pattern) ?? pattern));
}

/** Not those within another service. */
function servicesIn(pattern: Pattern): PatternOf<'service'>[] {
  return isService(pattern, BUILT_IN_PREFIXES.pathSearch) ? [pattern] : childrenOf(pattern).flatMap(servicesIn);
}

/** A search with its own edges needs no node, but is held to the ceilings of one if there is one. */
function chooseNode(
  { indexId, edgePattern }: PathParameters,
  indexes: IndexChoice<PathSettings>,
  features: QueryFeatures,
  { warn }: QueryContext,
): PathNode | undefined {
  const reached = indexes.reachedBy(features);
  const node = chooseIndex(reached, indexId);
  if (node) return node;
  if (!edgePattern) {
    warn(describeMissingIndex(indexes.all, indexId, 'path index', 'pathSearch:indexid'));
    return undefined;
  }
  if (indexId !== undefined) warn(`pathSearch:indexid <${indexId}> chooses no path index, and is ignored`);
  return chooseIndex(reached, undefined);
}
