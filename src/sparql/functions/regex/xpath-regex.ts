/** An XPath regular expression that cannot hang a query. Each text goes to the fastest engine that is safe for it. */
import { LONG_TEXT } from '../evaluator.js';
import { backtracker } from './backtracker.js';
import { longestSafeText, printedSize, stateCount } from './cost.js';
import { type Engine, linearEngine, nativeEngine } from './engines.js';
import type { ParsedRegex } from './parse-regex.js';

/** Neither compiling nor one run of RE2 can be interrupted, so both are bounded. */
const MAX_NATIVE_SIZE = 5000;
const MAX_LINEAR_SIZE = 100_000;
const MAX_LINEAR_WORK = 200_000_000;
const PIECES_BETWEEN_CHECKS = 1024;

/** Text to copy, or the number of a group. */
type ReplacementPart = string | number;

export class XPathRegex {
  readonly #native: Engine | undefined;
  readonly #longestForNative: number;
  readonly #states: number;
  readonly #backtracker: Engine;
  #linear: Engine | undefined;
  #matchesEmpty: boolean | undefined;
  #replacement: { readonly text: string; readonly parts: readonly ReplacementPart[] | undefined } | undefined;

  constructor(
    private readonly parsed: ParsedRegex,
    private readonly flags: string,
    private readonly checkDeadline: () => void,
  ) {
    const size = printedSize(parsed.root);
    this.#longestForNative = size <= MAX_NATIVE_SIZE ? longestSafeText(parsed.root) : -1;
    this.#native = this.#longestForNative < 0 ? undefined : nativeEngine(parsed);
    this.#states = size <= MAX_LINEAR_SIZE ? stateCount(parsed.root) : Infinity;
    this.#backtracker = backtracker(parsed, checkDeadline);
  }

  test(text: string): boolean {
    return this.#engineFor(text).test(text);
  }

  /** XPath's fn:replace. Undefined when the pattern matches the empty string or the replacement is malformed. */
  replace(text: string, replacement: string, checkLength: (length: number) => void): string | undefined {
    const parts = this.#partsOf(replacement);
    this.#matchesEmpty ??= this.test('');
    if (!parts || this.#matchesEmpty) return undefined;

    let result = '';
    let copiedTo = 0;
    let pieces = 0;
    let matches = 0;
    for (const match of this.#engineFor(text).matches(text)) {
      result += text.slice(copiedTo, match.start);
      for (const part of parts) {
        const piece = typeof part === 'string' ? part : match.group(part);
        if (++pieces % PIECES_BETWEEN_CHECKS === 0 || piece.length > LONG_TEXT)
          checkLength(result.length + piece.length);
        result += piece;
      }
      copiedTo = match.end;
      if (++matches % PIECES_BETWEEN_CHECKS === 0) this.checkDeadline();
    }
    checkLength(text.length + result.length - copiedTo);
    return result + text.slice(copiedTo);
  }

  /** The texts between its matches. An empty match at the very start cuts nothing off. */
  split(text: string): string[] {
    const parts: string[] = [];
    let start = 0;
    for (const match of this.#engineFor(text).matches(text)) {
      if (match.end === 0) continue;
      if (parts.push(text.slice(start, match.start)) % PIECES_BETWEEN_CHECKS === 0) this.checkDeadline();
      start = match.end;
    }
    parts.push(text.slice(start));
    return parts;
  }

  #partsOf(text: string): readonly ReplacementPart[] | undefined {
    if (this.#replacement?.text !== text) {
      const parts = this.flags.includes('q') ? [text] : parseReplacement(text, this.parsed.groupCount);
      this.#replacement = { text, parts };
    }
    return this.#replacement.parts;
  }

  #engineFor(text: string): Engine {
    if (this.#native && text.length <= this.#longestForNative) return this.#native;
    const lineAnchorsDiffer = this.flags.includes('m') && text.endsWith('\n');
    if (lineAnchorsDiffer || this.#states * (text.length + 1) > MAX_LINEAR_WORK) return this.#backtracker;
    return (this.#linear ??= linearEngine(this.parsed, this.checkDeadline) ?? this.#backtracker);
  }
}

function parseReplacement(text: string, groupCount: number): ReplacementPart[] | undefined {
  const parts: ReplacementPart[] = [];
  for (const [token] of text.matchAll(/\\[\\$]|\$\d+|[^\\$]+|[\\$]/g)) {
    if (token === '\\' || token === '$') return undefined;
    if (token.startsWith('$')) parts.push(...groupReference(token.slice(1), groupCount));
    else parts.push(token.startsWith('\\') ? token.slice(1) : token);
  }
  return parts;
}

/** With two groups, `$12` is group 1 and then the digit 2, and `$3` is nothing. */
function groupReference(digits: string, groupCount: number): ReplacementPart[] {
  const highest = Math.max(groupCount, 9);
  let length = 1;
  while (length < digits.length && Number(digits.slice(0, length + 1)) <= highest) length++;
  const index = Number(digits.slice(0, length));
  return [index <= groupCount ? index : '', digits.slice(length)];
}
