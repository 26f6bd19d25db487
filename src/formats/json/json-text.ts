/** `JSON.parse` is fast, but keeps no places. Those come from jsonc-parser, which runs only once one is needed. */
import { type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { DataError } from '../../base/errors.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import { pointAfter, START_OF_TEXT } from '../input/text-window.js';
import { describeFound } from '../problems.js';
import { findDeepBracket } from './find-deep-bracket.js';

const PROBLEMS: Readonly<Record<string, string | undefined>> = {
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'the string is not closed on this line; write a line break as \\n',
  InvalidCharacter: 'the string holds a control character; write it as an escape, such as \\t',
  InvalidEscapeCharacter: 'the string holds an invalid escape; write a backslash as \\\\',
  InvalidUnicode: 'the string holds a \\u that lacks its four digits',
};

const EXPECTATIONS: Readonly<Record<string, string | undefined>> = {
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: 'a value',
  ColonExpected: '":"',
  CommaExpected: '","',
  CloseBraceExpected: '"}"',
  CloseBracketExpected: '"]"',
  EndOfFileExpected: 'the end of the document',
};

/** The whole text of one JSON document. */
export class JsonText {
  #longIntegers: Map<number, Set<string>> | undefined;

  constructor(
    readonly text: string,
    readonly file: string | undefined,
  ) {}

  /** @param checkDeadline Is called between the passes over the text. */
  parse(limits: Limits, checkDeadline?: () => void): unknown {
    const tooDeep = findDeepBracket(this.text, limits.jsonNesting);
    if (tooDeep !== undefined)
      throw this.errorAt(tooDeep, pastLimit('the JSON is nested too deeply', 'jsonNesting', limits));
    checkDeadline?.();
    try {
      return JSON.parse(this.text);
    } catch (cause) {
      const onError = (code: number, offset: number): never => {
        throw this.errorAt(offset, this.#explain(printParseErrorCode(code), offset));
      };
      visit(this.text, { onError }, { disallowComments: true });
      throw new DataError('the JSON is malformed', { place: { file: this.file }, cause });
    }
  }

  tree(): Node | undefined {
    return parseTree(this.text);
  }

  /** The integers in the text that `JSON.parse` rounds to this number. */
  integersReadAs(rounded: number): string[] {
    this.#longIntegers ??= this.#findLongIntegers();
    return [...(this.#longIntegers.get(rounded) ?? [])];
  }

  errorAt(offset: number, problem: string, limit?: string): DataError {
    const point = pointAfter(START_OF_TEXT, this.text.slice(0, offset));
    return new DataError(problem, { place: { file: this.file, ...point }, limit });
  }

  #findLongIntegers(): Map<number, Set<string>> {
    const found = new Map<number, Set<string>>();
    visit(this.text, {
      onLiteralValue: (value: unknown, offset, length) => {
        if (typeof value !== 'number' || Number.isSafeInteger(value)) return;
        const written = this.text.slice(offset, offset + length);
        if (/^-?\d+$/.test(written)) found.set(value, (found.get(value) ?? new Set<string>()).add(written));
      },
    });
    return found;
  }

  #explain(code: string, offset: number): string {
    if (offset >= this.text.trimEnd().length) return 'the JSON ends too early; was it copied or downloaded whole?';
    const found = describeFound(this.text.slice(offset, offset + 100));
    const expected = EXPECTATIONS[code];
    return PROBLEMS[code] ?? (expected ? `expected ${expected}, but found ${found}` : `${found} is not JSON`);
  }
}
