/**
 * The form that RDF4J's SPIN add-on gave a `search:matches`:
 *
 *     ( "text" subject [search:property predicate] [search:score] [search:snippet] ) search:search ( results )
 */
import { QueryError } from '../../../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import { vocabulary } from '../../../../rdf/vocabulary.js';
import type { PatternTerm, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { ArgumentLists } from '../../../arguments/argument-lists.js';
import { isIri, showTerm } from '../../../arguments/pattern-terms.js';
import type { Search } from './read-search.js';

export const TUPLE_FORM = vocabulary(BUILT_IN_PREFIXES.search, [
  'search',
  'allMatches',
  'allProperties',
  'property',
  'score',
  'snippet',
]);

export function readTupleSearch(triple: TriplePattern, group: readonly TriplePattern[]): Search {
  const lists = new ArgumentLists('search:search', group);
  const items = lists.items(triple.subject) ?? [];
  const results = lists.items(triple.object) ?? [triple.object];
  const [text, subject] = [items.shift(), items.shift()];
  if (text?.termType !== 'Literal' && text?.termType !== 'Variable')
    throw fault('must start with the text to look for');
  if (subject?.termType !== 'NamedNode') throw fault('needs a subject IRI or search:allMatches after its text');

  const take = (keyword: string) => isIri(items[0], keyword) && items.shift() !== undefined;
  const property = take(TUPLE_FORM.property) ? readProperty(items.shift()) : undefined;
  const result = (name: string) => {
    const term = results.shift();
    if (term?.termType !== 'Variable') throw fault(`needs a variable for the ${name} in its list of results`);
    return term;
  };
  const match = subject.value === TUPLE_FORM.allMatches ? result('subject') : subject;
  const propertyVariable = property === TUPLE_FORM.allProperties ? result('predicate').value : undefined;
  const scoreVariable = take(TUPLE_FORM.score) ? result('score').value : undefined;
  const snippetVariable = take(TUPLE_FORM.snippet) ? result('snippet').value : undefined;
  const extra = items.at(0) ?? results.at(0);
  if (extra) throw fault(`has no use for ${showTerm(extra)} where it stands`);

  const field = propertyVariable === undefined ? property : undefined;
  return {
    subject: match,
    queries: [{ text, field, propertyVariable, snippetVariable, boost: 1 }],
    scoreVariable,
    triples: [...lists.used],
  };
}

function readProperty(term: PatternTerm | undefined): string {
  if (term?.termType !== 'NamedNode') throw fault('needs a predicate or search:allProperties after search:property');
  return term.value;
}

function fault(problem: string): QueryError {
  return new QueryError(`search:search ${problem}`);
}
