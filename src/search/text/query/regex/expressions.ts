/** Regular expressions with intersection and complement. Equal ones are one object, so each can be a state of an automaton. */
import { QueryError } from '../../../../base/errors.js';

/** Code points, both ends included. */
export type CharacterRange = readonly [first: number, last: number];

type Shape =
  | { readonly kind: 'empty' }
  | { readonly kind: 'characters'; readonly ranges: readonly CharacterRange[] }
  | { readonly kind: 'sequence'; readonly head: Expression; readonly tail: Expression }
  | { readonly kind: 'union' | 'intersection'; readonly operands: readonly Expression[] }
  | { readonly kind: 'complement'; readonly operand: Expression }
  | { readonly kind: 'repeat'; readonly operand: Expression; readonly least: number; readonly most: number };

export type Expression = Shape & {
  readonly id: number;
  readonly matchesEmpty: boolean;
  /** The derivatives found so far, by code point. */
  readonly next: Map<number, Expression>;
};

/** Bounds the memory and time of one expression, counted in the characters of its states' keys. */
const LARGEST_SIZE = 2_000_000;

/** Makes the expressions of one pattern, simplified enough that it has finitely many derivatives. */
export class Expressions {
  readonly #byKey = new Map<string, Expression>();
  #size = 0;

  readonly empty = this.#intern('e', { kind: 'empty' }, true);
  readonly nothing = this.characters([]);
  readonly anything = this.complement(this.nothing);

  constructor(private readonly pattern: string) {}

  characters(ranges: readonly CharacterRange[]): Expression {
    return this.#intern(`c${ranges.join()}`, { kind: 'characters', ranges }, false);
  }

  sequence(parts: readonly Expression[]): Expression {
    if (parts.includes(this.nothing)) return this.nothing;
    return parts.reduceRight((tail, head) => {
      if (head === this.empty) return tail;
      if (tail === this.empty) return head;
      const matchesEmpty = head.matchesEmpty && tail.matchesEmpty;
      return this.#intern(`s${head.id},${tail.id}`, { kind: 'sequence', head, tail }, matchesEmpty);
    }, this.empty);
  }

  combine(kind: 'union' | 'intersection', parts: readonly Expression[]): Expression {
    const [neutral, absorbing] = kind === 'union' ? [this.nothing, this.anything] : [this.anything, this.nothing];
    const distinct = new Set(parts.flatMap((part) => (part.kind === kind ? part.operands : part)));
    if (distinct.has(absorbing)) return absorbing;
    distinct.delete(neutral);
    const operands = [...distinct].sort((left, right) => left.id - right.id);
    if (operands.length <= 1) return operands.at(0) ?? neutral;
    const emptyMatches = operands.filter(({ matchesEmpty }) => matchesEmpty).length;
    const matchesEmpty = emptyMatches >= (kind === 'union' ? 1 : operands.length);
    return this.#intern(kind + operands.map(({ id }) => id).join(), { kind, operands }, matchesEmpty);
  }

  complement(operand: Expression): Expression {
    if (operand.kind === 'complement') return operand.operand;
    return this.#intern(`~${operand.id}`, { kind: 'complement', operand }, !operand.matchesEmpty);
  }

  repeat(operand: Expression, wantedLeast: number, most: number): Expression {
    if (wantedLeast > most) return this.nothing;
    if (most === 0) return this.empty;
    const least = operand.matchesEmpty ? 0 : wantedLeast;
    return this.#intern(`r${operand.id},${least},${most}`, { kind: 'repeat', operand, least, most }, least === 0);
  }

  /** What must follow this character (Brzozowski's derivative). */
  after(expression: Expression, codePoint: number): Expression {
    let derivative = expression.next.get(codePoint);
    if (!derivative) {
      derivative = this.#derive(expression, codePoint);
      expression.next.set(codePoint, derivative);
    }
    return derivative;
  }

  #derive(expression: Expression, codePoint: number): Expression {
    const after = (part: Expression) => this.after(part, codePoint);
    switch (expression.kind) {
      case 'empty':
        return this.nothing;
      case 'characters': {
        const fits = expression.ranges.some(([first, last]) => first <= codePoint && codePoint <= last);
        return fits ? this.empty : this.nothing;
      }
      case 'sequence': {
        const { head, tail } = expression;
        const withinHead = this.sequence([after(head), tail]);
        return head.matchesEmpty ? this.combine('union', [withinHead, after(tail)]) : withinHead;
      }
      case 'union':
      case 'intersection':
        return this.combine(expression.kind, expression.operands.map(after));
      case 'complement':
        return this.complement(after(expression.operand));
      case 'repeat': {
        const { operand, least, most } = expression;
        return this.sequence([after(operand), this.repeat(operand, Math.max(0, least - 1), most - 1)]);
      }
      default:
        return expression satisfies never;
    }
  }

  #intern(key: string, shape: Shape, matchesEmpty: boolean): Expression {
    const known = this.#byKey.get(key);
    if (known) return known;
    this.#size += key.length;
    if (this.#size > LARGEST_SIZE) throw new QueryError(`the pattern /${this.pattern}/ is too complex to search for`);
    const expression = { ...shape, id: this.#byKey.size, matchesEmpty, next: new Map<number, Expression>() };
    this.#byKey.set(key, expression);
    return expression;
  }
}
