/** EXISTS substitutes the values of its row (SPARQL 1.1 §18.6), also in the text that a SERVICE sends. */
import { QueryError } from '../../base/errors.js';
import { termToNTriples } from '../../formats/term-syntax.js';
import type { Term } from '../../rdf/terms.js';
import type { Pattern } from '../algebra/algebra.js';
import { subpatterns } from '../algebra/traverse.js';
import { inScopeVariables, mentionedVariables } from '../algebra/variables.js';
import { QuerySource } from '../syntax/query-source.js';
import { allTokens } from '../syntax/tokenizer.js';
import { isSendable } from './values-clause.js';

/** Those that stand in expressions only. A join cannot give them their values. */
export function freeVariables(pattern: Pattern): string[] {
  const bound = new Set(subpatterns(pattern).flatMap(inScopeVariables));
  return mentionedVariables(pattern).filter((name) => !bound.has(name));
}

/** Writes the values in place of free variables. */
export function substitute(query: string, values: ReadonlyMap<string, Term>): string {
  return replaceVariables(query, values, (term) => `(${asExpression(term)})`);
}

/** Writes the values of parameters in place of their variables, in patterns too. */
export function withConstants(query: string, values: ReadonlyMap<string, Term>): string {
  return replaceVariables(query, values, (term) => ` ${asConstant(term)} `);
}

function replaceVariables(query: string, values: ReadonlyMap<string, Term>, write: (term: Term) => string): string {
  if (values.size === 0) return query;
  const tokens = allTokens(new QuerySource(query));

  let text = '';
  let copied = 0;
  for (const [index, token] of tokens.entries()) {
    const value = token.type === 'VAR' ? values.get(query.slice(token.start + 1, token.end)) : undefined;
    if (!value) continue;
    // BOUND takes nothing but a variable, so the whole call goes.
    const isBoundCall = tokens[index - 2].type === 'BOUND';
    const [first, last] = isBoundCall ? [tokens[index - 2], tokens[index + 1]] : [token, token];
    text += `${query.slice(copied, first.start)}${isBoundCall ? '(true)' : write(value)}`;
    copied = last.end;
  }
  return text + query.slice(copied);
}

function asExpression(term: Term): string {
  // Like a new one, a local blank node equals nothing that the endpoint has.
  return term.termType === 'BlankNode' ? 'BNODE()' : asConstant(term);
}

function asConstant(term: Term): string {
  if (isSendable(term)) return termToNTriples(term);
  throw new QueryError(`${termToNTriples(term)} cannot be sent, since an endpoint might read it as another term`);
}
