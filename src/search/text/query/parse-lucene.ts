/**
 * Lucene's classic query syntax, with OR as the default operator.
 *
 *     clauses  = [sign] clause { [AND | OR] [sign] clause }
 *     clause   = [field ":"] ( "(" clauses ")" | term | phrase | regex | range ) { "^" number | "~" [number] }
 */
import { FIXED_LIMITS, pastFixedLimit } from '../../../base/limits.js';
import { type Analyzer, wordsOf } from '../analysis/analyzer.js';
import { analyzedQuery } from './expand-query.js';
import { isIdentityField } from './identity-fields.js';
import { LuceneScanner, unescapeTerm } from './lucene-scanner.js';
import { anyOf, type RangeEnd, type TextQuery } from './text-query.js';
import { hasWildcard, regexQuery, wildcardQuery } from './word-patterns.js';

const TERM_CHARACTER = String.raw`(?:\\[^]|[^ \t\n\r\u3000!():^[\]"{}~\\/])`;
const wholeToken = (source: string) => new RegExp(`(?:${source})(?!${TERM_CHARACTER})`, 'y');

const AND = wholeToken('AND|&&');
const OR = wholeToken(String.raw`OR|\|\|`);
const NOT = wholeToken('NOT');
const SIGN = /[-+!](?![ \t\n\r\u3000])/y;
/** A sign before a space is plain text. */
const TERM = new RegExp(String.raw`[-+!](?=[ \t\n\r\u3000])|(?![-+])${TERM_CHARACTER}+`, 'y');
const QUOTED = /"(?:\\[^]|[^"\\])*"/y;
const REGEX = /\/(?:\\[^]|[^/\\])*\//y;
const RANGE_WORD = /[^ \t\n\r\u3000\]}]+/y;
const TILDE = new RegExp(`~${TERM_CHARACTER}*`, 'y');
const NUMBER = /\d+(?:\.\d+)?/y;

const CATCH_ALL_FIELD = 'text';
const VERBATIM = { normalize: (text: string) => text };
const MOST_EDITS = 2;

type Occurrence = 'required' | 'optional' | 'prohibited';
type Field = string | undefined;

export interface LuceneOptions {
  /** Lets `*` and `?` start a word, as Jena does. */
  readonly allowsLeadingWildcards?: boolean;
}

/** Throws a `QueryError` that gives the position. `field` is searched wherever the text names none. */
export function parseLucene(text: string, analyzer: Analyzer, field?: string, options: LuceneOptions = {}): TextQuery {
  if (text === '') return anyOf([]);
  const scanner = new LuceneScanner(text);
  return analyzedQuery(analyzer, (splitter) => {
    const query = new LuceneParser(scanner, splitter, options).clauses(field);
    if (!scanner.isAtEnd) throw scanner.error("this ')' closes nothing");
    return query ?? anyOf([]);
  });
}

/** Each method gives undefined for text without words, and such a clause is left out. */
class LuceneParser {
  #depth = 0;

  constructor(
    private readonly scanner: LuceneScanner,
    private readonly analyzer: Analyzer,
    private readonly options: LuceneOptions,
  ) {}

  /** There is no precedence: AND only makes its two neighbours required. */
  clauses(field: Field): TextQuery | undefined {
    const { scanner } = this;
    const clauses: { query: TextQuery; occurrence: Occurrence }[] = [];
    for (let isFirst = true; isFirst || !(scanner.isAtEnd || scanner.peek(/\)/y)); isFirst = false) {
      const conjunction = isFirst ? undefined : (scanner.take(AND) ?? scanner.take(OR));
      const followsAnd = conjunction === 'AND' || conjunction === '&&';
      const followsOr = conjunction !== undefined && !followsAnd;
      const previous = clauses.at(-1);
      if (followsOr && previous) previous.query = singledOut(previous.query);
      if (followsAnd && previous?.occurrence === 'optional') previous.occurrence = 'required';
      const occurrence = this.#sign() ?? (followsAnd ? 'required' : 'optional');
      const query = this.#clause(field);
      if (query) clauses.push({ query: followsOr ? singledOut(query) : query, occurrence });
    }
    if (clauses.length === 0) return undefined;
    if (clauses.length === 1 && clauses[0].occurrence !== 'prohibited') return clauses[0].query;
    const those = (wanted: Occurrence) =>
      clauses.filter(({ occurrence }) => occurrence === wanted).map(({ query }) => query);
    return {
      kind: 'boolean',
      required: those('required'),
      optional: those('optional'),
      prohibited: those('prohibited'),
    };
  }

  #sign(): Occurrence | undefined {
    const sign = this.scanner.take(SIGN) ?? this.scanner.take(NOT);
    if (sign === undefined) return undefined;
    return sign === '+' ? 'required' : 'prohibited';
  }

  #clause(defaultField: Field): TextQuery | undefined {
    const field = this.#field(defaultField);
    if (this.scanner.peek(/\(/y)) return boosted(this.#group(field), this.#boost());
    if (this.scanner.peek(/[[{]/y)) return boosted(this.#range(field), this.#boost());

    const start = this.scanner.offset;
    const token = this.#token();
    const earlyBoost = this.#boost();
    const tilde = this.scanner.take(TILDE)?.slice(1);
    return boosted(this.#leaf(token, tilde, field, start), earlyBoost ?? this.#boost());
  }

  #field(defaultField: Field): Field {
    const { scanner } = this;
    const start = scanner.offset;
    const name = scanner.take(TERM);
    if (name === undefined || !scanner.take(/:/y)) {
      scanner.offset = start;
      return defaultField;
    }
    return name === CATCH_ALL_FIELD ? undefined : unescapeTerm(name);
  }

  #group(field: Field): TextQuery | undefined {
    if (++this.#depth > FIXED_LIMITS.searchNesting.default) {
      throw this.scanner.error(pastFixedLimit('brackets are nested too deeply', 'searchNesting'));
    }
    this.scanner.take(/\(/y);
    const query = this.clauses(field);
    this.scanner.expect(/\)/y, "')'");
    this.#depth--;
    return query;
  }

  #range(field: Field): TextQuery {
    const includesLower = this.scanner.take(/[[{]/y) === '[';
    const lower = this.#rangeWord(field);
    this.scanner.expect(/TO(?=[ \t\n\r\u3000\]}]|$)/y, 'TO');
    const upper = this.#rangeWord(field);
    const includesUpper = this.scanner.expect(/[\]}]/y, "']' or '}'") === ']';
    return { kind: 'range', field, lower: rangeEnd(lower, includesLower), upper: rangeEnd(upper, includesUpper) };
  }

  #rangeWord(field: Field): string | undefined {
    const quoted = this.scanner.take(QUOTED)?.slice(1, -1);
    const word = quoted ?? this.scanner.expect(RANGE_WORD, 'an end of the range');
    return word === '*' && quoted === undefined ? undefined : this.#normalizer(field).normalize(unescapeTerm(word));
  }

  #normalizer(field: Field): Pick<Analyzer, 'normalize'> {
    return isIdentityField(field) ? VERBATIM : this.analyzer;
  }

  #token(): string {
    const { scanner } = this;
    const isOperator = [AND, OR, NOT].some((operator) => scanner.peek(operator));
    const token = isOperator ? undefined : (scanner.take(QUOTED) ?? scanner.take(REGEX) ?? scanner.take(TERM));
    if (token !== undefined) return token;
    if (scanner.peek(/"/y)) throw scanner.error('this quotation mark is never closed');
    if (scanner.peek(/\//y)) throw scanner.error("this regular expression is never closed; a plain slash is '\\/'");
    if (scanner.peek(/\\/y)) throw scanner.error('this backslash has nothing to escape');
    throw scanner.unexpected('a word, a phrase or a group');
  }

  #boost(): number | undefined {
    return this.scanner.take(/\^/y) ? Number(this.scanner.expect(NUMBER, "a number after '^'")) : undefined;
  }

  #leaf(token: string, tilde: string | undefined, field: Field, start: number): TextQuery | undefined {
    const normalizer = this.#normalizer(field);
    const error = (problem: string, offset = 0) => this.scanner.error(problem, start + offset);
    if (token.startsWith('"')) return this.#phrase(unescapeTerm(token.slice(1, -1)), tilde, field);
    if (token.startsWith('/')) {
      return { ...regexQuery(token.slice(1, -1), normalizer, (problem, offset) => error(problem, offset + 1)), field };
    }
    if (token === '*' && field === '*') return { kind: 'everything' };
    if (/^[*?]/.test(token) && !this.options.allowsLeadingWildcards)
      throw error(`a word cannot start with '${token[0]}'`);
    if (hasWildcard(token)) return { ...wildcardQuery(token, normalizer, error), field };
    if (tilde === undefined) return this.#term(unescapeTerm(token), field);
    if (isIdentityField(field)) throw error(`the field '${field}' has no fuzzy search`);
    const word = normalizer.normalize(unescapeTerm(token));
    return { kind: 'fuzzy', field, word, edits: editsOf(tilde, word, error) };
  }

  #phrase(text: string, tilde: string | undefined, field: Field): TextQuery | undefined {
    if (isIdentityField(field)) return { kind: 'word', field, word: text };
    return phraseQuery(wordsOf(this.analyzer, text), tilde, field);
  }

  #term(text: string, field: Field): TextQuery | undefined {
    const words = isIdentityField(field) ? [text] : wordsOf(this.analyzer, text);
    return words.length === 0 ? undefined : anyOf(words.map((word) => ({ kind: 'word', field, word })));
  }
}

function boosted(query: TextQuery | undefined, factor: number | undefined): TextQuery | undefined {
  return query && factor !== undefined ? { kind: 'boost', query, factor } : query;
}

function singledOut(query: TextQuery): TextQuery {
  return query.kind === 'word' ? { ...query, isSingledOut: true } : query;
}

function rangeEnd(word: string | undefined, inclusive: boolean): RangeEnd | undefined {
  return word === undefined ? undefined : { word, inclusive };
}

function phraseQuery(words: string[], tilde: string | undefined, field: Field): TextQuery | undefined {
  if (words.length === 0) return undefined;
  if (words.length === 1) return singledOut({ kind: 'word', field, word: words[0] });
  return { kind: 'phrase', field, words, slop: Math.max(0, Math.trunc(Number(tilde)) || 0) };
}

/** A number below 1 is the share of the word that must stay. */
function editsOf(tilde: string, word: string, error: (problem: string) => Error): number {
  const amount = tilde === '' ? NaN : Number(tilde);
  if (Number.isNaN(amount)) return MOST_EDITS;
  if (amount < 0 || (amount > 1 && !Number.isInteger(amount))) {
    throw error(`'~${tilde}' is neither a whole number of edits nor a similarity between 0 and 1`);
  }
  const { length } = [...word];
  return Math.min(MOST_EDITS, Number.isInteger(amount) ? amount : Math.floor(length - amount * length));
}
