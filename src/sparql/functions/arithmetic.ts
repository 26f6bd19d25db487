/** The arithmetic operators and the functions on numbers. */
import type { Literal } from '../../rdf/terms.js';
import type { Decimal } from '../../rdf/xsd/decimal.js';
import { negateDuration } from '../../rdf/xsd/duration.js';
import { doubleLiteral, durationLiteral, numericLiteral } from '../../rdf/xsd/literals.js';
import {
  addNumbers,
  type ArithmeticOperation,
  divideNumbers,
  exactNumber,
  floatingNumber,
  multiplyNumbers,
  type Numeric,
  plainForm,
  subtractNumbers,
} from '../../rdf/xsd/numeric.js';
import { isDuration, isNumeric, LONGEST_VALUE, numericOf, type Value, valueOf } from '../../rdf/xsd/value.js';
import { binary, type Builtin, type Builtins, nullary, unary } from './evaluator.js';
import { addTimes, divideTimes, multiplyTimes, subtractTimes } from './time-arithmetic.js';

function operator(
  onNumbers: ArithmeticOperation,
  onTimes: (left: Value, right: Value) => Literal | undefined,
): Builtin {
  return binary((left, right) => {
    if (left.termType !== 'Literal' || right.termType !== 'Literal') return undefined;
    // An overflow. The operation cannot be interrupted, and each squaring doubles the digits.
    if (left.value.length + right.value.length > LONGEST_VALUE) return undefined;
    const first = valueOf(left);
    const second = valueOf(right);
    if (!isNumeric(first) || !isNumeric(second)) return onTimes(first, second);
    const result = onNumbers(first, second);
    return result && numericLiteral(result);
  });
}

function mapNumber(
  value: Numeric,
  onExact: (exact: Decimal) => Decimal,
  onFloating: (number: number) => number,
): Numeric {
  if (value.exact) return exactNumber(value.kind, onExact(value.exact));
  return floatingNumber(value.kind, onFloating(value.number));
}

/** The result keeps its type, and is written without a point. */
function rounding(method: 'ceil' | 'floor' | 'round'): Builtin {
  const onExact = (exact: Decimal): Decimal => exact[method]();
  const onFloating = (number: number): number => Math[method](number);
  return unary((term) => {
    const value = numericOf(term);
    return value && numericLiteral(mapNumber(value, onExact, onFloating), plainForm);
  });
}

function negate(value: Value): Literal | undefined {
  if (isDuration(value)) return durationLiteral(negateDuration(value));
  if (!isNumeric(value)) return undefined;
  return numericLiteral(
    value.exact ? exactNumber(value.kind, value.exact.negated()) : floatingNumber(value.kind, -value.number),
  );
}

export const ARITHMETIC: Builtins = {
  '+': operator(addNumbers, addTimes),
  '-': operator(subtractNumbers, subtractTimes),
  '*': operator(multiplyNumbers, multiplyTimes),
  '/': operator(divideNumbers, divideTimes),
  uminus: unary((term) => (term.termType === 'Literal' ? negate(valueOf(term)) : undefined)),
  uplus: unary((term) => {
    const value = numericOf(term);
    return value && numericLiteral(value);
  }),
  abs: unary((term) => {
    const value = numericOf(term);
    return value && numericLiteral(mapNumber(value, (exact) => exact.abs(), Math.abs));
  }),
  ceil: rounding('ceil'),
  floor: rounding('floor'),
  round: rounding('round'),
  rand: nullary(() => doubleLiteral(Math.random())),
};
