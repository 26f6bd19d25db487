/** The grammar takes no variable in a property path, in VALUES or after FROM. A parameter there becomes its tokens. */
import type { Term, Variable } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { Bindings } from '../algebra/algebra.js';
import type { QuerySource } from './query-source.js';
import type { Token } from './tokenizer.js';

/** After one of these, it is the variable before it that the grammar should have refused. */
const PATH_OPERATORS = new Set(['/', '|', '*', '+', '?']);

/** A misspelt name would leave its variable free, and an update would then change far more than was meant. */
export function refuseUnknownParameters(tokens: readonly Token[], bindings: Bindings, source: QuerySource): void {
  const names = new Set(tokens.flatMap((token) => nameOf(token) ?? []));
  const unknown = [...bindings.keys()].find((name) => !names.has(name));
  if (unknown === undefined) return;
  throw source.error(`a value is bound to "${unknown}", but the request has no variable of that name`);
}

/** The tokens to try next, after the parser has refused one. Nothing if no parameter is to blame. */
export function withParameterInlined(
  tokens: readonly Token[],
  refused: Token,
  bindings: Bindings,
  source: QuerySource,
): Token[] | undefined {
  const position = tokens.indexOf(refused) - (PATH_OPERATORS.has(refused.type) ? 1 : 0);
  const token = tokens[position] as Token | undefined;
  const term = token && bindings.get(nameOf(token) ?? '');
  if (!term) return undefined;
  if (term.termType === 'BlankNode') throw source.error(`?${nameOf(token)} cannot be a blank node here`, token.start);
  return tokens.toSpliced(position, 1, ...partsOf(term).map(([type, value]) => ({ ...token, type, value })));
}

function nameOf({ type, value }: Token): string | undefined {
  return type === 'VAR' ? (value as Variable).value : undefined;
}

function partsOf(term: Term): [type: string, value: string][] {
  if (term.termType !== 'Literal') return [['IRIREF', term.value]];
  const parts: [string, string][] = [['STRING_LITERAL1', term.value]];
  if (term.language) parts.push(['LANGTAG', `@${term.language}`]);
  else if (term.datatype.value !== XSD.string) parts.push(['^^', '^^'], ['IRIREF', term.datatype.value]);
  return parts;
}
