/**
 * Lucene's regular expressions. They have no anchors, and an operator that stands where it cannot is plain text.
 *
 *     union    = both { "|" both }
 *     both     = repeated { repeated } { "&" repeated { repeated } }
 *     repeated = { "~" } atom { "?" | "*" | "+" | "{n}" | "{n,}" | "{n,m}" }
 *     atom     = "." | "@" | "#" | "<n-m>" | '"' text '"' | "(" [union] ")" | "[" ["^"] ranges "]" | character
 */
import type { CharacterRange, Expression, Expressions } from './expressions.js';
import { numberInterval } from './number-interval.js';

/** Makes the error for a problem at an offset into the pattern. */
export type RegexFault = (problem: string, offset: number) => Error;

const ANY_CHARACTER: CharacterRange = [0, 0x10ffff];
const REPETITIONS: Readonly<Record<string, readonly [number, number]>> = {
  '?': [0, 1],
  '*': [0, Infinity],
  '+': [1, Infinity],
};
const CLASSES: Readonly<Record<string, readonly string[]>> = {
  d: ['09'],
  s: ['  ', '\t\n', '\r\r'],
  w: ['az', 'AZ', '09', '__'],
};

export function parseRegex(pattern: string, make: Expressions, fault: RegexFault): Expression {
  return pattern === '' ? make.empty : new RegexParser(pattern, make, fault).whole();
}

class RegexParser {
  #offset = 0;

  constructor(
    private readonly pattern: string,
    private readonly make: Expressions,
    private readonly fault: RegexFault,
  ) {}

  whole(): Expression {
    const expression = this.#union();
    if (this.#offset < this.pattern.length) throw this.fault("this ')' closes nothing", this.#offset);
    return expression;
  }

  #union(): Expression {
    const operands = [this.#intersection()];
    while (this.#take(/\|/y)) operands.push(this.#intersection());
    return this.make.combine('union', operands);
  }

  #intersection(): Expression {
    const operands = [this.#sequence()];
    while (this.#take(/&/y)) operands.push(this.#sequence());
    return this.make.combine('intersection', operands);
  }

  #sequence(): Expression {
    const parts = [this.#repeated()];
    while (this.#take(/(?=[^)|&])/y)) parts.push(this.#repeated());
    return this.make.sequence(parts);
  }

  #repeated(): Expression {
    let expression = this.#complemented();
    for (let counts = this.#counts(); counts; counts = this.#counts()) {
      expression = this.make.repeat(expression, ...counts);
    }
    return expression;
  }

  #counts(): readonly [least: number, most: number] | undefined {
    const operator = this.#take(/[?*+{]/y)?.[0];
    if (operator !== '{') return operator === undefined ? undefined : REPETITIONS[operator];
    const [, least, comma, most] = this.#expect(/(\d{1,9})(,?)(\d{0,9})\}/y, 'a count such as {2}, {2,} or {2,5}');
    return [Number(least), comma ? Number(most || Infinity) : Number(least + most)];
  }

  #complemented(): Expression {
    return this.#take(/~/y) ? this.make.complement(this.#complemented()) : this.#atom();
  }

  #atom(): Expression {
    const { make } = this;
    switch (this.#take(/\(\)|[.@#<"([]/y)?.[0]) {
      case '.':
        return make.characters([ANY_CHARACTER]);
      case '@':
        return make.anything;
      case '#':
        return make.nothing;
      case '()':
        return make.empty;
      case '<': {
        const [, from, to] = this.#expect(/(\d{1,15})-(\d{1,15})>/y, 'an interval such as <1-20>');
        return numberInterval(from, to, make);
      }
      case '"': {
        const [, text] = this.#expect(/([^"]*)"/y, 'a closing quotation mark');
        return make.sequence([...text].map((character) => make.characters([rangeOf(character, character)])));
      }
      case '(': {
        const group = this.#union();
        this.#expect(/\)/y, "')'");
        return group;
      }
      case '[':
        return this.#characterClass();
      default:
        return this.#classEscape() ?? this.#range(false);
    }
  }

  #characterClass(): Expression {
    const isNegated = this.#take(/\^/y) !== undefined;
    const members: Expression[] = [];
    do members.push(this.#classEscape() ?? this.#range(true));
    while (this.#take(/(?=[^\]])/y));
    this.#expect(/\]/y, "']'");
    const union = this.make.combine('union', members);
    return isNegated ? this.#otherCharacters(union) : union;
  }

  #classEscape(): Expression | undefined {
    const letter = this.#take(/\\([dsw])/iy)?.[1];
    if (letter === undefined) return undefined;
    const members = this.make.characters(CLASSES[letter.toLowerCase()].map((ends) => rangeOf(ends[0], ends[1])));
    return letter in CLASSES ? members : this.#otherCharacters(members);
  }

  /** One character or, in a class, perhaps a range of them. */
  #range(isInClass: boolean): Expression {
    const start = this.#offset;
    const character = () => this.#expect(/\\?(.)/suy, 'a character')[1];
    const first = character();
    const range = rangeOf(first, isInClass && this.#take(/-(?!\])/y) ? character() : first);
    if (range[0] > range[1]) throw this.fault('this range of characters ends before it starts', start);
    return this.make.characters([range]);
  }

  #otherCharacters(members: Expression): Expression {
    return this.make.combine('intersection', [this.make.characters([ANY_CHARACTER]), this.make.complement(members)]);
  }

  #take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.#offset;
    const found = token.exec(this.pattern) ?? undefined;
    this.#offset += found?.[0].length ?? 0;
    return found;
  }

  #expect(token: RegExp, description: string): RegExpExecArray {
    const found = this.#take(token);
    if (!found) throw this.fault(`expected ${description} in the regular expression`, this.#offset);
    return found;
  }
}

function rangeOf(first: string, last: string): CharacterRange {
  return [first.codePointAt(0) ?? 0, last.codePointAt(0) ?? 0];
}
