/* eslint-disable no-control-regex -- the grammar forbids control characters in IRIs */
import { excerpt, FORBIDDEN_IN_IRI, forbiddenInIri, UNCLOSED_STRING } from '../../problems.js';

/** A problem at a position of the scanned text. The reader turns that into a line and column. */
export class ScanFault extends Error {
  constructor(
    problem: string,
    readonly position: number,
  ) {
    super(problem);
  }
}

const PLAIN_IRI_TEXT = /[^\x00-\x20<>"{}|^`\\]*/y;
const PLAIN_STRING_TEXT = /[^"\\\r\n]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const UNICODE_ESCAPE = /\\(?:u[\dA-Fa-f]{4}|U[\dA-Fa-f]{8})/y;
const SURROGATE_PAIR = /\\u[Dd][89ABab][\dA-Fa-f]{2}\\u[Dd][C-Fc-f][\dA-Fa-f]{2}/y;
const PAIR_OR_BACKSLASH = new RegExp(String.raw`\\\\|${SURROGATE_PAIR.source}`, 'g');
const STRING_ESCAPES = new Map(
  Object.entries({ t: '\t', b: '\b', n: '\n', r: '\r', f: '\f', '"': '"', "'": "'", '\\': '\\' }),
);

/** Tools in Java and JavaScript write `\uD83D\uDE00` for `\U0001F600`, which the standards refuse. */
export function joinSurrogateEscapes(text: string): string {
  return text.replace(PAIR_OR_BACKSLASH, (escape) => (escape === '\\\\' ? escape : characterOfPair(escape)));
}

function characterOfPair(escapes: string): string {
  return String.fromCharCode(parseInt(escapes.slice(2, 6), 16), parseInt(escapes.slice(8), 16));
}

/** A cursor over text, which reads the IRIs and strings of N-Triples. It never crosses a line break on its own. */
export class TermScanner {
  constructor(
    private readonly isStrict: boolean,
    public text = '',
    public position = 0,
  ) {}

  /** Skips spaces and tabs. Gives the next character without passing it, or '' at the end. */
  peek(): string {
    let character = this.text.charAt(this.position);
    while (character === ' ' || character === '\t') character = this.text.charAt(++this.position);
    return character;
  }

  /** Passes and gives what a sticky pattern matches here, or '' if it does not match. */
  take(pattern: RegExp): string {
    const start = this.position;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return '';
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  takeRestOfLine(): string {
    return this.take(REST_OF_LINE);
  }

  /** Reads from `<` to `>`. With `checksEscapes`, even an escape may not stand for a forbidden character. */
  takeIri(checksEscapes: boolean): string {
    const start = this.position++;
    let iri = this.take(PLAIN_IRI_TEXT);
    while (this.text[this.position] === '\\') {
      const escapeStart = this.position;
      const character = this.#takeUnicodeEscape();
      if (checksEscapes && FORBIDDEN_IN_IRI.test(character))
        throw new ScanFault(forbiddenInIri(character), escapeStart);
      iri += character + this.take(PLAIN_IRI_TEXT);
    }
    if (this.text[this.position] !== '>') throw this.#iriFault(start);
    this.position++;
    return iri;
  }

  /** Reads from `"` to `"`. */
  takeString(): string {
    const start = this.position++;
    let value = this.take(PLAIN_STRING_TEXT);
    while (this.text[this.position] === '\\') value += this.takeStringEscape() + this.take(PLAIN_STRING_TEXT);
    if (this.text[this.position] !== '"') throw new ScanFault(UNCLOSED_STRING, start);
    this.position++;
    return value;
  }

  takeStringEscape(): string {
    const character = STRING_ESCAPES.get(this.text[this.position + 1]);
    if (character === undefined) return this.#takeUnicodeEscape();
    this.position += 2;
    return character;
  }

  #takeUnicodeEscape(): string {
    const start = this.position;
    const pair = this.isStrict ? '' : this.take(SURROGATE_PAIR);
    if (pair) return characterOfPair(pair);
    const escape = this.take(UNICODE_ESCAPE);
    if (!escape) {
      const written = /^\\([uU]\w{0,8}|.?)/u.exec(this.takeRestOfLine())?.[0] ?? '';
      throw new ScanFault(`${excerpt(written)} is not a valid escape here`, start);
    }
    const codePoint = parseInt(escape.slice(2), 16);
    if (codePoint > 0x10ffff) throw new ScanFault(`${escape} is beyond the last Unicode character`, start);
    if (codePoint < 0xd800 || codePoint > 0xdfff) return String.fromCodePoint(codePoint);
    throw new ScanFault(
      `${escape} is a surrogate, not a character; write \\U and the 8 digits of the character`,
      start,
    );
  }

  #iriFault(start: number): ScanFault {
    const { position } = this;
    const rest = this.takeRestOfLine();
    const closes = /^[^<]*>/.test(rest.slice(1));
    if (closes && !rest.startsWith(' <')) return new ScanFault(forbiddenInIri(rest[0]), position);
    return new ScanFault('the IRI is not closed with ">"', start);
  }
}
