/** Reads an XPath regular expression (XPath Functions 3.1 §5.6.1) into a tree in which the flags are already applied. */
import { QueryError } from '../../../base/errors.js';
import { FIXED_LIMITS, pastFixedLimit } from '../../../base/limits.js';
import {
  type CharSet,
  codePointOf,
  complement,
  type Range,
  setOf,
  subtract,
  union,
  withCaseVariants,
} from './char-set.js';
import { classEscape, propertyClass } from './named-classes.js';

export type Anchor = 'textStart' | 'textEnd' | 'lineStart' | 'lineEnd';

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: RegexNode;
  readonly least: number;
  readonly most: number;
  readonly greedy: boolean;
}

export type RegexNode =
  | { readonly kind: 'set'; readonly set: CharSet }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: RegexNode }
  | { readonly kind: 'backReference'; readonly index: number; readonly ignoreCase: boolean }
  | Repeat;

export interface ParsedRegex {
  readonly root: RegexNode;
  readonly groupCount: number;
}

const WHITE_SPACE = new Set(' \t\n\r');
const CONTROL_ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
/** XPath lets only its metacharacters be escaped. People also write `\/` and `\"`, which can mean just one thing. */
const PUNCTUATION = /^[ -/:-@[-`{-~]$/;
const QUANTIFIERS: Partial<Record<string, Range>> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };

class InvalidRegex extends Error {}

/** Undefined when the pattern or the flags are invalid. One that is nested too deeply may be valid, so it is a `QueryError`. */
export function parseRegex(pattern: string, flags: string): ParsedRegex | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  try {
    return new RegexParser(Array.from(pattern), flags).parse();
  } catch (error) {
    if (error instanceof InvalidRegex) return undefined;
    throw error;
  }
}

function invalid(): never {
  throw new InvalidRegex();
}

class RegexParser {
  #position = 0;
  #depth = 0;
  #inClass = false;
  #groupCount = 0;
  readonly #closedGroups = new Set<number>();

  constructor(
    private readonly characters: readonly string[],
    private readonly flags: string,
  ) {}

  parse(): ParsedRegex {
    if (this.flags.includes('q')) {
      const items = this.characters.map((character) => this.#literal(character));
      return { root: { kind: 'sequence', items }, groupCount: 0 };
    }
    const root = this.#choice();
    if (this.#peek() !== '') invalid();
    return { root, groupCount: this.#groupCount };
  }

  #choice(): RegexNode {
    const items = [this.#sequence()];
    while (this.#accept('|')) items.push(this.#sequence());
    return items.length === 1 ? items[0] : { kind: 'choice', items };
  }

  #sequence(): RegexNode {
    const items: RegexNode[] = [];
    while (!['', '|', ')'].includes(this.#peek())) items.push(this.#quantified(this.#atom()));
    return items.length === 1 ? items[0] : { kind: 'sequence', items };
  }

  #quantified(body: RegexNode): RegexNode {
    const bounds = this.#quantifier();
    return bounds ? { kind: 'repeat', body, least: bounds[0], most: bounds[1], greedy: !this.#accept('?') } : body;
  }

  #quantifier(): Range | undefined {
    if (this.#peek() in QUANTIFIERS) return QUANTIFIERS[this.#take()];
    if (!this.#accept('{')) return undefined;
    const [, least, most = least] = /^(\d{1,15})(?:,(\d{0,15}))?$/.exec(this.#takeUntil('}')) ?? invalid();
    const bounds: Range = [Number(least), most === '' ? Infinity : Number(most)];
    return bounds[0] <= bounds[1] ? bounds : invalid();
  }

  #atom(): RegexNode {
    const character = this.#take();
    switch (character) {
      case '(':
        return this.#nested(() => this.#group());
      case '[':
        return { kind: 'set', set: this.#charClass() };
      case '.':
        return { kind: 'set', set: complement(setOf(this.flags.includes('s') ? '' : '\n\r')) };
      case '^':
        return { kind: 'anchor', anchor: this.flags.includes('m') ? 'lineStart' : 'textStart' };
      case '$':
        return { kind: 'anchor', anchor: this.flags.includes('m') ? 'lineEnd' : 'textEnd' };
      case '\\': {
        if (/[1-9]/.test(this.#peek())) return this.#backReference();
        const escaped = this.#escape();
        return typeof escaped === 'string' ? this.#literal(escaped) : { kind: 'set', set: escaped };
      }
      default:
        return '?*+{'.includes(character) ? invalid() : this.#literal(character);
    }
  }

  #group(): RegexNode {
    const capturing = !this.#accept('?');
    if (!capturing) this.#expect(':');
    const index = capturing ? ++this.#groupCount : 0;
    const body = this.#choice();
    this.#expect(')');
    this.#closedGroups.add(index);
    return capturing ? { kind: 'group', index, body } : body;
  }

  /** Takes more digits for as long as a group of that number has been opened. */
  #backReference(): RegexNode {
    let index = Number(this.#take());
    while (/\d/.test(this.#peek()) && index * 10 + Number(this.#peek()) <= this.#groupCount) {
      index = index * 10 + Number(this.#take());
    }
    if (!this.#closedGroups.has(index)) invalid();
    return { kind: 'backReference', index, ignoreCase: this.flags.includes('i') };
  }

  /** After a backslash: one character, or a class. */
  #escape(): string | CharSet {
    const character = this.#take();
    if (PUNCTUATION.test(character)) return character;
    if (character !== 'p' && character !== 'P')
      return CONTROL_ESCAPES[character] ?? classEscape(character) ?? invalid();
    this.#expect('{');
    const set = propertyClass(this.#takeUntil('}')) ?? invalid();
    return character === 'p' ? set : complement(set);
  }

  /** After `[`. */
  #charClass(): CharSet {
    const wasInClass = this.#inClass;
    this.#inClass = true;
    const negated = this.#accept('^');
    const parts = [this.#classPart()];
    while (this.#peek() !== ']' && !this.#atSubtraction()) parts.push(this.#classPart());

    let set = negated ? complement(union(parts.flat())) : union(parts.flat());
    if (this.#atSubtraction()) {
      this.#position += 2;
      const removed = this.#nested(() => this.#charClass());
      set = subtract(set, removed);
    }
    this.#expect(']');
    this.#inClass = wasInClass;
    return set;
  }

  #atSubtraction(): boolean {
    return this.#peek() === '-' && this.characters[this.#position + 1] === '[';
  }

  #classPart(): CharSet {
    const first = this.#classMember();
    if (typeof first !== 'string') return first;
    const isRange = this.#peek() === '-' && !['[', ']'].includes(this.characters[this.#position + 1]);
    if (!isRange) return this.#range(first, first);
    this.#expect('-');
    const last = this.#classMember();
    return typeof last === 'string' && codePointOf(first) <= codePointOf(last) ? this.#range(first, last) : invalid();
  }

  #classMember(): string | CharSet {
    const character = this.#take();
    if (character === '[' || character === ']') invalid();
    return character === '\\' ? this.#escape() : character;
  }

  #literal(character: string): RegexNode {
    return { kind: 'set', set: this.#range(character, character) };
  }

  /** The `i` flag widens characters and ranges only: `\p{Lu}` still means capitals. */
  #range(first: string, last: string): CharSet {
    const range: Range = [codePointOf(first), codePointOf(last)];
    return this.flags.includes('i') ? withCaseVariants(range) : [range];
  }

  #nested<Result>(read: () => Result): Result {
    if (++this.#depth > FIXED_LIMITS.regexNesting.default) {
      throw new QueryError(pastFixedLimit('a regular expression is nested too deeply', 'regexNesting'));
    }
    const result = read();
    this.#depth--;
    return result;
  }

  /** Empty at the end. */
  #peek(): string {
    if (!this.#inClass && this.flags.includes('x')) {
      while (WHITE_SPACE.has(this.characters[this.#position])) this.#position++;
    }
    return this.characters[this.#position] ?? '';
  }

  #take(): string {
    const character = this.#peek() || invalid();
    this.#position++;
    return character;
  }

  #takeUntil(closer: string): string {
    let text = '';
    while (!this.#accept(closer)) text += this.#take();
    return text;
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#position++;
    return true;
  }

  #expect(character: string): void {
    if (!this.#accept(character)) invalid();
  }
}
