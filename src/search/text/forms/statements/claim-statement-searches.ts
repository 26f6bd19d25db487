import { QueryError } from '../../../../base/errors.js';
import type { Pattern, PatternTerm, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { ArgumentLists } from '../../../arguments/argument-lists.js';
import { hasPredicate, showTerm } from '../../../arguments/pattern-terms.js';
import { type Claims, unanswered } from '../claims.js';
import type { IndexFinder } from '../index-finder.js';
import { boundBefore } from './bound-before.js';
import {
  describeStatementSearch,
  type Outputs,
  type StatementForm,
  type StatementSearch,
  variablesOfStatementSearch,
} from './statement-search.js';
import { StatementsOperator } from './statements-operator.js';
import { TEXT_MATCH_FORM } from './text-match-form.js';
import { TEXT_QUERY_FORM } from './text-query-form.js';

const FORMS = [TEXT_MATCH_FORM, TEXT_QUERY_FORM];

/** Claims each `pf:textMatch` and `text:query` of a group, with its lists. */
export function claimStatementSearches(group: readonly TriplePattern[], finder: IndexFinder): Claims {
  const claims = new Map<TriplePattern, Pattern | undefined>();
  for (const triple of group) {
    const form = FORMS.find(({ iri }) => hasPredicate(triple, iri));
    if (!form) continue;
    const lists = new ArgumentLists(form.name, group);
    const search = readSearch(form, triple, lists, finder.query);
    for (const link of lists.used) claims.set(link, undefined);
    claims.set(triple, patternFor(search, finder));
  }
  return claims;
}

function readSearch(form: StatementForm, triple: TriplePattern, lists: ArgumentLists, query: Pattern): StatementSearch {
  const results = lists.items(triple.subject) ?? [triple.subject];
  const outputs = readOutputs(form, results);
  const list = lists.items(triple.object);
  if (list?.every(({ termType }) => termType === 'NamedNode')) {
    throw new QueryError(`${form.name} needs the text to look for`);
  }
  const items = list ?? [triple.object];
  const bound = boundBefore(new Set([triple, ...lists.used]), query);
  if (!form.takesVariables) {
    const variable = items.find(({ termType }) => termType === 'Variable');
    if (variable) throw new QueryError(`the arguments of ${form.name} must be constants, not ${showTerm(variable)}`);
    if (outputs.score !== undefined && bound.includes(outputs.score)) {
      throw new QueryError(`the score of ${form.name} needs a new variable, but ?${outputs.score} is bound already`);
    }
  }
  const [match] = results;
  return { form, match, outputs, items, limitsEachMatch: match.termType === 'Variable' && bound.includes(match.value) };
}

function readOutputs({ name, outputs }: StatementForm, results: readonly PatternTerm[]): Outputs {
  if (results.length === 0 || results.length > outputs.length + 1) {
    const longest = ['match', ...outputs].map((output) => `?${output}`).join(' ');
    throw new QueryError(`the subject list of ${name} must be (${longest}) or a start of it`);
  }
  const entries = results.slice(1).map((term, place): [keyof Outputs, string] => {
    if (term.termType === 'Variable') return [outputs[place], term.value];
    throw new QueryError(`the ${outputs[place]} of ${name} must be a variable, not ${showTerm(term)}`);
  });
  return Object.fromEntries(entries);
}

function patternFor(search: StatementSearch, finder: IndexFinder): Pattern {
  const index = finder.findUnnamed(search.form.name);
  if (index) return { kind: 'custom', operator: new StatementsOperator(search, index) };
  return unanswered(describeStatementSearch(search), variablesOfStatementSearch(search));
}
