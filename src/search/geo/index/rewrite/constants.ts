/** The values in a condition that are the same for every solution. */
import { BlankNodeScope } from '../../../../rdf/blank-node-scope.js';
import type { Term } from '../../../../rdf/terms.js';
import { XSD_NAMESPACE } from '../../../../rdf/vocabulary.js';
import { dateTimeLiteral } from '../../../../rdf/xsd/literals.js';
import type { Expression, Pattern } from '../../../../sparql/algebra/algebra.js';
import { compileExpression, isDeterministic } from '../../../../sparql/functions/compile-expression.js';
import { GEOF } from '../../vocabulary.js';
import { definitionOf } from './bindings.js';

/** BINDs may name each other in a circle, or each double the one before. */
export const MOST_BINDS_FOLLOWED = 6;
/** In characters. BINDs that repeat each other multiply the size, and nothing here can be interrupted. */
const LARGEST_CLOSED_FORM = 32_000_000;
const SIZE_OF_NODE = 10_000;

/** Each fails if an argument does. So it does not matter that a BIND may have seen a variable before it had its value. */
const STRICT_BUILTINS = new Set(['+', '-', '*', '/', 'uminus', 'uplus', 'str', 'strdt', 'concat']);

/** The expression without variables, if the pattern's BINDs and VALUES fix them all. */
export function closedForm(
  expression: Expression,
  pattern: Pattern,
  depth = 0,
  budget = { left: LARGEST_CLOSED_FORM },
): Expression | undefined {
  budget.left -= SIZE_OF_NODE + (expression.kind === 'constant' ? expression.term.value.length : 0);
  if (budget.left < 0) return undefined;
  switch (expression.kind) {
    case 'constant':
      return expression;
    case 'exists':
      return undefined;
    case 'variable': {
      const definition = depth < MOST_BINDS_FOLLOWED ? definitionOf(expression.name, pattern) : undefined;
      return definition && closedForm(definition, pattern, depth + 1, budget);
    }
    default: {
      const isStrict =
        expression.kind === 'builtin'
          ? STRICT_BUILTINS.has(expression.name)
          : expression.iri.startsWith(GEOF) || expression.iri.startsWith(XSD_NAMESPACE);
      if (!isStrict) return undefined;
      const args = expression.args.map((argument) => closedForm(argument, pattern, depth, budget));
      return args.every((argument) => argument !== undefined) ? { ...expression, args } : undefined;
    }
  }
}

/** The value, if it is fixed and takes no geometry function to work out. */
export function constantOf(expression: Expression, pattern: Pattern): Term | undefined {
  const closed = closedForm(expression, pattern);
  if (closed?.kind === 'constant') return closed.term;
  if (!closed || !isDeterministic(closed)) return undefined;
  const evaluate = compileExpression(closed, {
    slotOf: () => 0,
    now: () => dateTimeLiteral(new Date()),
    blankNodes: new BlankNodeScope(),
    functions: new Map(),
    checkDeadline: () => undefined,
    checkRoom: () => undefined,
    warn: () => undefined,
  });
  return evaluate({ terms: [], serial: 0 });
}
