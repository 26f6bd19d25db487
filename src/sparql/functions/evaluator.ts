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
  readonly warn: (message: string) => void;
}

export interface Builtin {
  readonly arity: readonly [least: number, most: number];
  compile(args: readonly Evaluator[], scope: ExpressionScope, written: readonly Expression[]): Evaluator;
}

export type Builtins = Readonly<Record<string, Builtin>>;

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
        return term && apply(term, scope);
      },
  };
}

export function binary(apply: (left: Term, right: Term) => Term | undefined): Builtin {
  return {
    arity: [2, 2],
    compile:
      ([first, second]) =>
      (solution) => {
        const left = first(solution);
        const right = left && second(solution);
        return left && right && apply(left, right);
      },
  };
}

export function variadic(least: number, most: number, apply: CustomFunction): Builtin {
  return {
    arity: [least, most],
    compile: (args) => (solution) => {
      const terms: Term[] = [];
      for (const argument of args) {
        const term = argument(solution);
        if (!term) return undefined;
        terms.push(term);
      }
      return apply(terms);
    },
  };
}
