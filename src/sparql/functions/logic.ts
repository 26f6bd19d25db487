/** The forms that can have a value although an argument is an error. */
import { booleanLiteral } from '../../rdf/xsd/literals.js';
import { effectiveBoolean } from './effective-boolean.js';
import { type Builtin, type Builtins, type Evaluator, unary } from './evaluator.js';

/** One operand with the deciding value settles the result, whatever errors the others have. */
function connective(deciding: boolean): Builtin {
  return {
    arity: [1, Infinity],
    compile: (operands) => (solution) => {
      let failed = false;
      for (const operand of operands) {
        const truth = effectiveBoolean(operand(solution));
        if (truth === deciding) return booleanLiteral(deciding);
        if (truth === undefined) failed = true;
      }
      return failed ? undefined : booleanLiteral(!deciding);
    },
  };
}

function compileIf([condition, whenTrue, whenFalse]: readonly Evaluator[]): Evaluator {
  return (solution) => {
    const truth = effectiveBoolean(condition(solution));
    if (truth === undefined) return undefined;
    return truth ? whenTrue(solution) : whenFalse(solution);
  };
}

function compileCoalesce(choices: readonly Evaluator[]): Evaluator {
  return (solution) => {
    for (const choice of choices) {
      const term = choice(solution);
      if (term) return term;
    }
    return undefined;
  };
}

function compileBound([variable]: readonly Evaluator[]): Evaluator {
  return (solution) => booleanLiteral(variable(solution) !== undefined);
}

export const LOGIC: Builtins = {
  '&&': connective(false),
  '||': connective(true),
  '!': unary((term) => {
    const truth = effectiveBoolean(term);
    return truth === undefined ? undefined : booleanLiteral(!truth);
  }),
  if: { arity: [3, 3], compile: compileIf },
  coalesce: { arity: [0, Infinity], compile: compileCoalesce },
  bound: { arity: [1, 1], compile: compileBound },
};
