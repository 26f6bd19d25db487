import { QueryError } from '../../../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Pattern, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { hasPredicate } from '../../../arguments/pattern-terms.js';
import { type Claims, unanswered } from '../claims.js';
import type { IndexFinder } from '../index-finder.js';
import { describeSearch, MatchesOperator } from './matches-operator.js';
import { readSearch, type Search, SEARCH_FORM, variablesOfSearch } from './read-search.js';
import { readTupleSearch, TUPLE_FORM } from './read-tuple-search.js';

export function claimMatches(group: readonly TriplePattern[], finder: IndexFinder): Claims {
  const claims = new Map<TriplePattern, Pattern | undefined>();
  for (const triple of group.filter(isSearch)) {
    const search = readOrWarn(triple, group, finder);
    if (!search) continue;
    for (const parameter of search.triples) claims.set(parameter, undefined);
    claims.set(triple, patternFor(search, finder));
  }
  if (claims.size > 0) warnAboutStrays(group, claims, finder);
  return claims;
}

function isSearch(triple: TriplePattern): boolean {
  return hasPredicate(triple, SEARCH_FORM.matches) || hasPredicate(triple, TUPLE_FORM.search);
}

function readOrWarn(triple: TriplePattern, group: readonly TriplePattern[], finder: IndexFinder): Search | undefined {
  try {
    return hasPredicate(triple, TUPLE_FORM.search) ? readTupleSearch(triple, group) : readSearch(triple, group);
  } catch (error) {
    if (!(error instanceof QueryError) || !finder.reached.some(({ settings }) => settings.toleratesFaults)) throw error;
    finder.warn(error.message);
    return undefined;
  }
}

function patternFor(search: Search, finder: IndexFinder): Pattern {
  const index = finder.find(search.indexId, 'search:indexid');
  if (!index) return unanswered(describeSearch(search), variablesOfSearch(search));
  return { kind: 'custom', operator: new MatchesOperator(search, index) };
}

/** A mistyped or misplaced parameter stays an ordinary pattern, which empties the result. */
function warnAboutStrays(group: readonly TriplePattern[], claims: Claims, finder: IndexFinder): void {
  for (const triple of group) {
    const { value } = triple.predicate;
    if (claims.has(triple) || !value.startsWith(BUILT_IN_PREFIXES.search)) continue;
    const name = value.replace(BUILT_IN_PREFIXES.search, 'search:');
    finder.warn(`${name} means nothing to a search where it stands, so it is matched against the data`);
  }
}
