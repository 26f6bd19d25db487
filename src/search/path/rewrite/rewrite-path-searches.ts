import { chooseIndex, describeMissingIndex } from '../../../model/index-choice.js';
import type { IndexChoice, IndexNode, QueryFeatures } from '../../../model/node-kind.js';
import { BUILT_IN_PREFIXES } from '../../../rdf/prefixes.js';
import type { Pattern, PatternOf } from '../../../sparql/algebra/algebra.js';
import { expressionsOf, rewritePattern, subexpressions, subpatterns } from '../../../sparql/algebra/traverse.js';
import type { QueryContext } from '../../../sparql/extension.js';
import type { Ceilings } from '../ceilings.js';
import { checkNodeProperties } from '../edges/open-edges.js';
import { PATH_SEARCH_SERVICE, type PathParameters, readPathParameters } from '../path-parameters.js';
import { PathSearchOperator } from '../path-search-operator.js';
import { feedSides } from './feed-sides.js';

/** Puts an operator in place of every `SERVICE pathSearch:`, at any depth. */
export function rewritePathSearches(query: Pattern, indexes: IndexChoice<Ceilings>, context: QueryContext): Pattern {
  if (!subpatterns(query).some(isPathSearch)) return query;
  const reached = indexes.reachedBy(queryFeatures(query));

  function chooseNode({ indexId, edgePattern }: PathParameters): IndexNode<Ceilings> | undefined {
    const node = chooseIndex(reached, indexId);
    if (node) return node;
    if (!edgePattern) {
      context.warn(describeMissingIndex(indexes.all, indexId, 'path index', 'pathSearch:indexid'));
      return undefined;
    }
    if (indexId !== undefined) context.warn(`pathSearch:indexid <${indexId}> chooses no path index, and is ignored`);
    return chooseIndex(reached, undefined);
  }

  function claim(pattern: Pattern): Pattern {
    if (!isPathSearch(pattern)) return pattern;
    const parameters = readPathParameters(pattern.parts);
    if (!parameters.edgePattern) checkNodeProperties(parameters);
    const edgePattern = parameters.edgePattern && rewrite(parameters.edgePattern);
    return { kind: 'custom', operator: new PathSearchOperator({ ...parameters, edgePattern }, chooseNode(parameters)) };
  }

  function rewrite(pattern: Pattern): Pattern {
    return feedSides(rewritePattern(pattern, claim));
  }

  return rewrite(query);
}

/** Text searches have been claimed by now, and are the only built-in operators that come before this rewrite. */
function queryFeatures(query: Pattern): QueryFeatures {
  const patterns = subpatterns(query);
  const expressions = patterns.flatMap(expressionsOf).flatMap(subexpressions);
  return {
    hasTextSearch: patterns.some((pattern) => pattern.kind === 'custom'),
    hasGeoFunction: expressions.some((node) => node.kind === 'call' && node.iri.startsWith(BUILT_IN_PREFIXES.geof)),
  };
}

function isPathSearch(pattern: Pattern): pattern is PatternOf<'service'> {
  return (
    pattern.kind === 'service' && pattern.name.termType === 'NamedNode' && pattern.name.value === PATH_SEARCH_SERVICE
  );
}
