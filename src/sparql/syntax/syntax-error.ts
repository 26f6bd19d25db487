import type { QueryError } from '../../base/errors.js';
import { expectedTokens } from './expected-tokens.js';
import type { JisonParser } from './jison.js';
import { QuerySource } from './query-source.js';
import { type Token, Tokenizer } from './tokenizer.js';

const LONGEST_QUOTE = 40;

const IRIS = ['IRIREF', 'PNAME_NS', 'PNAME_LN'];
const NUMBERS = ['INTEGER', 'DECIMAL', 'DOUBLE'].flatMap((type) => [type, `${type}_POSITIVE`, `${type}_NEGATIVE`]);
const SIGNED_NUMBERS = NUMBERS.filter((type) => type.includes('_'));
const LITERALS = ['STRING_LITERAL1', 'BOOLEAN', ...NUMBERS];
const CALLS = [
  ...['FUNC_ARITY0', 'FUNC_ARITY1', 'FUNC_ARITY2', 'FUNC_ARITY3', 'FUNC_AGGREGATE', 'COUNT', 'GROUP_CONCAT'],
  ...['BOUND', 'BNODE', 'CONCAT', 'COALESCE', 'SUBSTR', 'REGEX', 'REPLACE', 'EXISTS', 'NOT', ...IRIS],
];
const PATH_STARTS = [...IRIS, 'a', '!', '^', '('];
const OPERATORS = ['||', '&&', '=', '!=', '<', '>', '<=', '>=', 'IN', 'NOT', '+', '-', '*', '/', ...SIGNED_NUMBERS];
const UPDATES = ['INSERTDATA', 'DELETEDATA', 'DELETEWHERE', 'INSERT', 'DELETE', 'WITH', 'LOAD'];

/** One phrase stands for a set of tokens when all of them are expected. Earlier rows win. */
const PHRASES: readonly (readonly [phrase: string, tokens: readonly string[]])[] = [
  ['a query', ['SELECT', 'CONSTRUCT', 'DESCRIBE', 'ASK', 'EOF', ...PATH_STARTS]],
  ['an update', [...UPDATES, 'CLEAR', 'DROP', 'CREATE', 'ADD', 'MOVE', 'COPY']],
  ['an expression', ['VAR', '(', '!', '+', '-', ...LITERALS, ...CALLS]],
  ['an expression', ['VAR', '(', ...LITERALS, ...CALLS]],
  ['an operator', OPERATORS],
  ['an operator', OPERATORS.filter((token) => !/^[=<>!IN]/.test(token) || SIGNED_NUMBERS.includes(token))],
  ['a function call', CALLS],
  ['a variable or term', ['VAR', 'BLANK_NODE_LABEL', 'ANON', 'NIL', '(', '[', ...IRIS, ...LITERALS]],
  ['a keyword such as FILTER', ['FILTER', 'OPTIONAL', 'MINUS', 'GRAPH', 'SERVICE', 'BIND', 'VALUES', '{']],
  ['a predicate', ['VAR', ...PATH_STARTS]],
  ['a predicate', ['VAR', 'a', ...IRIS]],
  ['a path operator', ['|', '/', '?', '*', '+']],
  ['a variable', ['VAR']],
  ['an IRI', IRIS],
  ['an IRI in angle brackets', ['IRIREF']],
  ['a prefix such as "ex:"', ['PNAME_NS']],
  ['a literal', LITERALS],
  ['a string', ['STRING_LITERAL1']],
  ['a whole number', ['INTEGER']],
  ['a language tag', ['LANGTAG']],
  ['"()"', ['NIL']],
  ['the end of the text', ['EOF']],
];

/** Tokens of the grammar that the tokenizer never makes. */
const UNUSED = /^(?:error|<<|>>|\{\||\|\}|.*_STAR|STRING_LITERAL(?:2|_LONG.))$/;

/** Says what was found in place of what. `before` is for tokens that are not simply those of the text. */
export function syntaxError(
  parser: JisonParser,
  source: QuerySource,
  found: Token,
  before?: readonly Token[],
): QueryError {
  const types = before?.map(({ type }) => type) ?? tokensIn(source.text.slice(0, found.start));
  const expected = expectedTokens(parser, types);
  const problem =
    knownMistake(source.text, found, expected) ??
    `expected ${describeExpected(expected)}, but found ${describeFound(source.text, found)}`;
  return source.error(problem, found.start);
}

function* tokensIn(text: string): Generator<string> {
  const tokenizer = new Tokenizer(new QuerySource(text));
  for (let token = tokenizer.next(); token.type !== 'EOF'; token = tokenizer.next()) yield token.type;
}

function knownMistake(text: string, found: Token, expected: Set<string>): string | undefined {
  const around = text.slice(Math.max(0, found.start - 1), found.start + 2);
  if (/<<|\{\|/.test(around)) return 'RDF-star (quoted triples and annotations) is not supported';
  if (expected.has('EOF') && expected.has('|')) return 'expected a query or an update, but the text starts with data';
  if (found.type === '<' && expected.has('IRIREF')) {
    return 'this IRI has no closing ">", or holds a space or another character that no IRI may hold';
  }
  if (
    found.type === '/' &&
    /:[\p{L}\p{N}_.-]*$/u.test(text.slice(Math.max(0, found.start - LONGEST_QUOTE), found.start))
  ) {
    return 'a prefixed name cannot hold a plain "/"; write "\\/", or the whole IRI in < and >';
  }
  if (found.type === 'GROUP' && expected.has('HAVING') && !expected.has('VAR')) {
    return 'SELECT * cannot be used with GROUP BY; list the variables to select';
  }
  const isCall = found.type === 'INVALID' && /^\w+\s*\(/.test(text.slice(found.start));
  if (isCall && expected.has('FUNC_ARITY1')) return `unknown function ${describeFound(text, found)}`;
  return undefined;
}

function describeExpected(expected: Set<string>): string {
  const left = new Set([...expected].filter((token) => !UNUSED.test(token)));
  const phrases: string[] = [];
  for (const [phrase, tokens] of PHRASES) {
    if (!tokens.every((token) => expected.has(token)) || !tokens.some((token) => left.has(token))) continue;
    phrases.push(phrase);
    for (const token of tokens) left.delete(token);
  }
  const rest = [...left].map((token) => (/^[A-Z]/.test(token) ? token : `"${token}"`));
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format([...rest, ...phrases]);
}

function describeFound(text: string, { type, start, end }: Token): string {
  if (type === 'EOF') return 'the end of the text';
  const written = text.slice(start, end).replace(/[ \t\r\n]+/g, ' ');
  if (/^[\p{C}\p{Z}]$/u.test(written)) {
    return `the character U+${written.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  }
  const shown = written.length > LONGEST_QUOTE ? `${written.slice(0, LONGEST_QUOTE).replace(/\p{Cs}/u, '')}…` : written;
  return type === 'STRING_LITERAL1' ? `the string ${shown}` : `"${shown}"`;
}
