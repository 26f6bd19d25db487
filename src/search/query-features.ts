/** What the model's expression filters ask about a query, and so which indexes it reaches. */
import type { QueryFeatures } from '../model/node-kind.js';
import type { Pattern } from '../sparql/algebra/algebra.js';
import { functionsCalledIn, subpatterns } from '../sparql/algebra/traverse.js';
import type { CustomOperator } from '../sparql/extension.js';
import { GEOF } from './geo/vocabulary.js';

export interface TextSearchOperator extends CustomOperator {
  readonly isTextSearch: true;
}

/** It sees a text search only once that has been claimed. */
export function queryFeatures(query: Pattern): QueryFeatures {
  return {
    hasTextSearch: subpatterns(query).some(isTextSearch),
    hasGeoFunction: functionsCalledIn(query, GEOF).length > 0,
  };
}

function isTextSearch(pattern: Pattern): boolean {
  if (pattern.kind === 'values') return pattern.unansweredSearch !== undefined;
  return pattern.kind === 'custom' && 'isTextSearch' in pattern.operator;
}
