import { QueryError } from '../../../base/errors.js';

const SPACES = /[ \t\n\r\u3000]*/y;
const SHOWN_CHARACTERS = 60;

/** A place in the text of a Lucene query. The grammar needs different tokens in different places, so it asks for them. */
export class LuceneScanner {
  /** Where the next token starts. */
  offset = 0;

  constructor(private readonly text: string) {
    this.#advanceTo(0);
  }

  get isAtEnd(): boolean {
    return this.offset === this.text.length;
  }

  /** The pattern must be sticky. */
  peek(token: RegExp): string | undefined {
    token.lastIndex = this.offset;
    return token.exec(this.text)?.[0];
  }

  take(token: RegExp): string | undefined {
    const found = this.peek(token);
    if (found !== undefined) this.#advanceTo(this.offset + found.length);
    return found;
  }

  expect(token: RegExp, description: string): string {
    const found = this.take(token);
    if (found === undefined) throw this.unexpected(description);
    return found;
  }

  unexpected(expected: string): QueryError {
    const next = this.peek(/\w{1,20}|./suy);
    return this.error(`expected ${expected}, but found ${next === undefined ? 'the end' : `'${next}'`}`);
  }

  /** Positions count characters from 1. */
  error(problem: string, offset = this.offset): QueryError {
    const [before, after] = [[...this.text.slice(0, offset)], [...this.text.slice(offset)]];
    const head = before.length > SHOWN_CHARACTERS ? ['…', ...before.slice(-SHOWN_CHARACTERS)] : before;
    const tail = after.length > SHOWN_CHARACTERS ? [...after.slice(0, SHOWN_CHARACTERS), '…'] : after;
    const shown = JSON.stringify([...head, ...tail].join(''));
    return new QueryError(`in the search text ${shown} at position ${before.length + 1}: ${problem}`);
  }

  #advanceTo(offset: number): void {
    SPACES.lastIndex = offset;
    SPACES.test(this.text);
    this.offset = SPACES.lastIndex;
  }
}

/** `\x` is x, and `\u00e9` is é. */
export function unescapeTerm(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, character: string) =>
    hex === undefined ? character : String.fromCharCode(parseInt(hex, 16)),
  );
}
