import { pastLimit } from '../../base/limits.js';
import { literal, type Literal, namedNode, type Variable, variable } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { decodeEscapes } from './escapes.js';
import { KEYWORD_TOKENS, TWO_WORD_TOKENS } from './keywords.js';
import type { QuerySource } from './query-source.js';
import * as terminals from './terminals.js';

export interface Token {
  /** As sparqljs's grammar names it. Text that is no token is `INVALID`. */
  readonly type: string;
  /** Escapes are decoded and keywords are in upper case. Numbers, booleans and variables are already terms. */
  readonly value: string | Literal | Variable;
  readonly start: number;
  readonly end: number;
}

const NUMBER_TYPES = {
  INTEGER: namedNode(XSD.integer),
  DECIMAL: namedNode(XSD.decimal),
  DOUBLE: namedNode(XSD.double),
};
const SIGN_SUFFIXES: Partial<Record<string, string>> = { '+': '_POSITIVE', '-': '_NEGATIVE' };
const BOOLEAN = namedNode(XSD.boolean);
const FORBIDDEN_IN_IRI = new RegExp(`[${terminals.NOT_IN_IRI}]`);
const SPACE = 0x20;
const HASH = 0x23;
const FIRST_NON_ASCII = 0x80;
const STANDARD_SPACE = /[ \t\r\n]*/y;
/** Text pasted from a web page often has no-break spaces. */
const ANY_SPACE = /\s*/y;

/**
 * Stands in for sparqljs's lexer, which tries 126 expressions on every token, takes exponential time on the spaces
 * after INSERT, reads `A` as `a`, and knows neither escapes in IRIs nor comments in `( )`.
 */
export class Tokenizer {
  readonly #source: QuerySource;
  readonly #space: RegExp;
  #start = 0;
  #position = 0;
  #depth = 0;
  /** No prefixed name starts before this offset. Without it, `true-1true-1…` is searched for a colon again and again. */
  #unprefixedEnd = 0;

  constructor(source: QuerySource, strict = false) {
    this.#source = source;
    this.#space = strict ? STANDARD_SPACE : ANY_SPACE;
  }

  get position(): number {
    return this.#position;
  }

  /** How many brackets are open. */
  get depth(): number {
    return this.#depth;
  }

  /** Goes back to a place between two tokens. */
  rewind(position: number, depth: number): void {
    this.#position = position;
    this.#depth = depth;
    this.#unprefixedEnd = 0;
  }

  next(): Token {
    this.#skipSpace();
    this.#start = this.#position;
    const first = this.#source.text.charAt(this.#start);
    if (first === '') return this.#token('EOF', '');
    return this.#tokenStartingWith(first) ?? this.#punctuation() ?? this.#invalid();
  }

  #tokenStartingWith(first: string): Token | undefined {
    switch (first) {
      case '<':
        return this.#iri();
      case '"':
      case "'":
        return this.#string();
      case '?':
      case '$':
        return this.#variable();
      case '@':
        return this.#plain('LANGTAG', terminals.LANGUAGE_TAG);
      case '_':
        return this.#plain('BLANK_NODE_LABEL', terminals.BLANK_NODE_LABEL);
      case '(':
        return this.#emptyBrackets('NIL', ')');
      case '[':
        return this.#emptyBrackets('ANON', ']');
      case '{':
      case '}':
      case ')':
      case ';':
      case ',':
      case '^':
        return undefined;
      case '.':
        return this.#number();
      default:
        return this.#prefixedName() ?? this.#number() ?? this.#word();
    }
  }

  #iri(): Token | undefined {
    const written = this.#take(terminals.IRI_REFERENCE);
    if (!written) return undefined;
    const iri = decodeEscapes(written.slice(1, -1), this.#source, this.#start + 1);
    if (written.includes('\\') && FORBIDDEN_IN_IRI.test(iri)) {
      throw this.#source.error('this IRI has an escape for a character that no IRI may hold', this.#start);
    }
    return this.#token('IRIREF', this.#withinLimit(iri));
  }

  #string(): Token {
    const written = this.#take(terminals.STRING);
    if (!written) throw this.#source.error('this string has no closing quote', this.#start);
    const quotes = written.startsWith('"""') || written.startsWith("'''") ? 3 : 1;
    const text = decodeEscapes(written.slice(quotes, -quotes), this.#source, this.#start + quotes);
    return this.#token('STRING_LITERAL1', this.#withinLimit(text));
  }

  #variable(): Token | undefined {
    const written = this.#take(terminals.VARIABLE);
    return written ? this.#token('VAR', this.#source.mark(variable(written.slice(1)), this.#start)) : undefined;
  }

  #emptyBrackets(type: string, closing: string): Token | undefined {
    this.#position++;
    this.#skipSpace();
    if (this.#source.text[this.#position++] === closing) return this.#token(type, type);
    this.#position = this.#start;
    return undefined;
  }

  #prefixedName(): Token | undefined {
    if (this.#start < this.#unprefixedEnd) return undefined;
    const written = this.#take(terminals.PREFIXED_NAME);
    if (!written) return undefined;
    const type = written.indexOf(':') === written.length - 1 ? 'PNAME_NS' : 'PNAME_LN';
    return this.#token(type, written.replaceAll('\\', ''));
  }

  #number(): Token | undefined {
    const written = this.#take(terminals.NUMBER);
    if (!written) return undefined;
    const type = numberType(written);
    return this.#token(type + (SIGN_SUFFIXES[written[0]] ?? ''), literal(written, NUMBER_TYPES[type]));
  }

  #word(): Token | undefined {
    const written = this.#take(terminals.WORD);
    if (!written) return undefined;
    if (this.#start >= this.#unprefixedEnd) this.#unprefixedEnd = this.#endOf(terminals.NAME_CHARACTERS);
    const keyword = this.#keyword(written);
    if (keyword) return keyword;

    // A number needs no space before it: LIMIT10.
    const letters = /^(?:LIMIT|OFFSET)(?=\d)/i.exec(written)?.[0];
    if (letters) {
      this.#position = this.#start + letters.length;
      return this.#keyword(letters);
    }
    return this.#token('INVALID', written);
  }

  #keyword(written: string): Token | undefined {
    if (written === 'a') return this.#token('a', written);
    const word = written.toUpperCase();
    const type = KEYWORD_TOKENS.get(word);
    if (type === undefined) return undefined;
    if (type === 'BOOLEAN') return this.#token(type, literal(written.toLowerCase(), BOOLEAN));
    if (type === 'INSERT' || type === 'DELETE') return this.#withSecondWord(type);
    return this.#token(type, word);
  }

  #withSecondWord(first: string): Token {
    const firstEnd = this.#position;
    this.#skipSpace();
    const both = first + this.#take(terminals.WORD).toUpperCase();
    if (TWO_WORD_TOKENS.has(both)) return this.#token(both, both);
    this.#position = firstEnd;
    return this.#token(first, first);
  }

  #punctuation(): Token | undefined {
    const written = this.#take(terminals.PUNCTUATION);
    if (!written) return undefined;
    if ('})]'.includes(written)) this.#depth--;
    if ('{(['.includes(written)) this.#openBracket();
    return this.#token(written, written);
  }

  /** sparqljs copies its stack at every step, so its time grows with the square of the nesting. */
  #openBracket(): void {
    const { limits } = this.#source;
    this.#depth++;
    if (limits && this.#depth > limits.queryNesting) {
      throw this.#source.error(pastLimit('brackets are nested too deeply', 'queryNesting', limits), this.#start);
    }
  }

  #withinLimit(text: string): string {
    const { limits } = this.#source;
    if (!limits || text.length <= limits.termLength) return text;
    throw this.#source.error(pastLimit('a literal or an IRI is too long', 'termLength', limits), this.#start);
  }

  #invalid(): Token {
    return this.#token('INVALID', this.#take(/./suy));
  }

  #plain(type: string, terminal: RegExp): Token | undefined {
    const written = this.#take(terminal);
    return written ? this.#token(type, written) : undefined;
  }

  #skipSpace(): void {
    const { text } = this.#source;
    // Mostly there is one space or none, and then a letter or a sign.
    if (text.charCodeAt(this.#position) === SPACE) this.#position++;
    const next = text.charCodeAt(this.#position);
    if (next > HASH && next < FIRST_NON_ASCII) return;
    do this.#position = this.#endOf(this.#space);
    while (text[this.#position] === '#' && this.#take(terminals.COMMENT));
  }

  /** Moves past the terminal and returns its text, which is empty if it is not there. */
  #take(terminal: RegExp): string {
    const from = this.#position;
    this.#position = this.#endOf(terminal);
    return this.#source.text.slice(from, this.#position);
  }

  #endOf(terminal: RegExp): number {
    terminal.lastIndex = this.#position;
    return terminal.test(this.#source.text) ? terminal.lastIndex : this.#position;
  }

  #token(type: string, value: Token['value']): Token {
    return { type, value, start: this.#start, end: this.#position };
  }
}

function numberType(written: string): keyof typeof NUMBER_TYPES {
  if (/e/i.test(written)) return 'DOUBLE';
  return written.includes('.') ? 'DECIMAL' : 'INTEGER';
}

/** The last is `EOF`. */
export function allTokens(source: QuerySource, strict = false): Token[] {
  const tokenizer = new Tokenizer(source, strict);
  const tokens = [tokenizer.next()];
  while (tokens[tokens.length - 1].type !== 'EOF') tokens.push(tokenizer.next());
  return tokens;
}
