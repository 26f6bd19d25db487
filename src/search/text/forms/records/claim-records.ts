/** Puts operators in the place of QLever's forms. */
import { chooseIndex } from '../../../../model/index-choice.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Pattern, PatternOf, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { joinOf } from '../../../../sparql/algebra/build.js';
import { hasPredicate } from '../../../arguments/pattern-terms.js';
import { type Claims, unanswered } from '../claims.js';
import type { IndexFinder } from '../index-finder.js';
import { HasPredicateOperator } from './has-predicate-operator.js';
import { readPredicates } from './read-predicates.js';
import { readService } from './read-service.js';
import { describeRecordSearch, type RecordSearch, variablesOfRecordSearch } from './record-search.js';
import { RecordsOperator } from './records-operator.js';

const HAS_PREDICATE = `${BUILT_IN_PREFIXES.ql}has-predicate`;

/** A corpus is searched even where the model has no index to search beside it. */
export interface Searchable {
  readonly finder: IndexFinder;
  readonly hasCorpus: boolean;
}

export function claimService(service: PatternOf<'service'>, searchable: Searchable): Pattern {
  return joinOf(readService(service.parts).map((search) => patternFor(search, searchable)));
}

/** The `ql:` triples of a group. The first of each search has the pattern that replaces them all. */
export function claimPredicates(group: readonly TriplePattern[], searchable: Searchable): Claims {
  const claims = new Map<TriplePattern, Pattern | undefined>();
  for (const { search, triples } of readPredicates(group)) {
    for (const triple of triples) claims.set(triple, undefined);
    claims.set(triples[0], patternFor(search, searchable));
  }
  for (const triple of group.filter((candidate) => hasPredicate(candidate, HAS_PREDICATE))) {
    claims.set(triple, { kind: 'custom', operator: new HasPredicateOperator(triple.subject, triple.object) });
  }
  return claims;
}

function patternFor(search: RecordSearch, { finder, hasCorpus }: Searchable): Pattern {
  if (search.indexId === undefined && hasCorpus && !chooseIndex(finder.reached, undefined)) {
    return { kind: 'custom', operator: new RecordsOperator(search, undefined) };
  }
  const index = finder.find(search.indexId, 'textSearch:indexid');
  if (index) return { kind: 'custom', operator: new RecordsOperator(search, index) };
  return unanswered(describeRecordSearch(search), variablesOfRecordSearch(search));
}
