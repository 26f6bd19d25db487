import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Pattern, PatternOf } from '../../../../sparql/algebra/algebra.js';
import { joinOf } from '../../../../sparql/algebra/build.js';
import type { IndexFinder } from '../index-finder.js';
import { readService } from './read-service.js';
import { variablesOfRecordSearch } from './record-search.js';
import { describeRecordSearch, RecordsOperator } from './records-operator.js';

export function isTextService({ name }: PatternOf<'service'>): boolean {
  return name.termType === 'NamedNode' && name.value === BUILT_IN_PREFIXES.textSearch;
}

export function claimService(service: PatternOf<'service'>, finder: IndexFinder): Pattern {
  const searches = readService(service.parts).map((search): Pattern => {
    const index = finder.find(search.indexId, 'textSearch:indexid');
    if (!index)
      return {
        kind: 'values',
        variables: variablesOfRecordSearch(search),
        rows: [],
        unansweredSearch: describeRecordSearch(search),
      };
    return { kind: 'custom', operator: new RecordsOperator(search, index) };
  });
  return joinOf(searches);
}
