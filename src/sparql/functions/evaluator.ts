/** What a compiled expression is, and the ways to lift a function over terms into one. */
import type { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import type { Literal, Term } from '../../rdf/terms.js';
import type { Expression } from '../algebra/algebra.js';

/** The caller may reuse the object for the next solution. */
export interface Solution {
  /** By slot. */
  readonly terms: readonly (Term | undefined)[];
  /** Differs for each solution. `BNODE("x")` gives one node for one serial. */
  readonly serial: number;
}

export const NO_SOLUTION: Solution = { terms: [], serial: 0 };

/** An expression error is `undefined`. */
export type Evaluator = (solution: Solution) => Term | undefined;

/** Called only when every argument has a value. */
export type CustomFunction = (args: readonly Term[]) => Term | undefined;

export interface ExpressionScope {
  slotOf(variable: string): number;
  readonly now: () => Literal;
  readonly baseIri?: string;
  readonly blankNodes: BlankNodeScope;
  readonly functions: ReadonlyMap<string, CustomFunction>;
  /** Those of the libraries that the query calls. */
  readonly libraryFunctions?: ReadonlyMap<string, Builtin>;
  /** Throws when the query must stop. Long loops call it. */
  readonly checkDeadline: () => void;
  /** Throws unless the query has this much memory to spare. */
  readonly checkRoom: (bytes: number) => void;
  readonly warn: (message: string) => void;
}

export interface Builtin {
  readonly arity: readonly [least: number, most: number];
  compile(args: readonly Evaluator[], scope: ExpressionScope, written: readonly Expression[]): Evaluator;
}

export type Builtins = Readonly<Record<string, Builtin>>;

/** Work on a shorter text is too quick to be worth a look at the clock. */
export const LONG_TEXT = 1000;
/** A text is copied and encoded on its way to an id or a client. This also keeps each such pass short. */
const WORKING_BYTES_PER_CHARACTER = 64;

/** Throws if the query must stop, or has no room to make a text of this length. */
export function checkText(length: number, scope: Pick<ExpressionScope, 'checkDeadline' | 'checkRoom'>): void {
  if (length <= LONG_TEXT) return;
  scope.checkDeadline();
  scope.checkRoom(length * WORKING_BYTES_PER_CHARACTER);
}

export function nullary(apply: (scope: ExpressionScope) => Term): Builtin {
  return { arity: [0, 0], compile: (_, scope) => () => apply(scope) };
}

export function unary(apply: (term: Term, scope: ExpressionScope) => Term | undefined): Builtin {
  return {
    arity: [1, 1],
    compile:
      ([argument], scope) =>
      (solution) => {
        const term = argument(solution);
        if (!term) return undefined;
        if (term.value.length > LONG_TEXT) scope.checkDeadline();
        return apply(term, scope);
      },
  };
}

export function binary(apply: (left: Term, right: Term, scope: ExpressionScope) => Term | undefined): Builtin {
  return {
    arity: [2, 2],
    compile:
      ([first, second], scope) =>
      (solution) => {
        const left = first(solution);
        const right = left && second(solution);
        if (!left || !right) return undefined;
        if (left.value.length + right.value.length > LONG_TEXT) scope.checkDeadline();
        return apply(left, right, scope);
      },
  };
}

export function variadic(least: number, most: number, apply: CustomFunction): Builtin {
  return {
    arity: [least, most],
    compile: (args, scope) => (solution) => {
      const terms: Term[] = [];
      let length = 0;
      for (const argument of args) {
        const term = argument(solution);
        if (!term) return undefined;
        length += term.value.length;
        checkText(length, scope);
        terms.push(term);
      }
      return apply(terms);
    },
  };
}
