/** Arithmetic on the kinds and numbers of value columns. A result that a double cannot identify is `OTHER`. */
import {
  DECIMAL,
  DOUBLE,
  EXACT_DIGITS,
  EXACT_UNITS,
  FLOAT,
  INTEGER,
  NO_VALUE,
  OTHER,
  POWERS_OF_TEN,
  scaleOf,
  unitsOf,
  type ValueColumn,
} from '../../../rdf/xsd/value-column.js';

export type ArithmeticOperator = '+' | '-' | '*' | '/';

/** Replaces `left[at]` by its result with `right[row]`, and returns true. If that would be `OTHER`, it changes nothing. */
export function calculate(
  operator: ArithmeticOperator,
  left: ValueColumn,
  at: number,
  right: ValueColumn,
  row: number,
): boolean {
  const leftKind = left.kinds[at];
  const rightKind = right.kinds[row];
  if (leftKind >= INTEGER && rightKind >= INTEGER) {
    if (operator === '*') return multiplyExactly(left, at, rightKind, right.numbers[row]);
    if (operator === '/') return divideExactly(left, at, rightKind, right.numbers[row]);
    return addExactly(left, at, rightKind, operator === '+' ? right.numbers[row] : -right.numbers[row]);
  }
  if (leftKind === NO_VALUE || rightKind === NO_VALUE) {
    left.set(at, NO_VALUE, 0);
  } else if (leftKind < DOUBLE || rightKind < DOUBLE) {
    return false;
  } else if (leftKind === DOUBLE || rightKind === DOUBLE) {
    left.set(at, DOUBLE, onDoubles(operator, left.numbers[at], right.numbers[row]));
  } else {
    const result = onDoubles(operator, Math.fround(left.numbers[at]), Math.fround(right.numbers[row]));
    left.set(at, FLOAT, Math.fround(result));
  }
  return true;
}

/** Overwrites `left`. */
export function calculateColumn(operator: ArithmeticOperator, left: ValueColumn, right: ValueColumn): void {
  for (let row = 0; row < left.size; row++) {
    if (!calculate(operator, left, row, right, row)) left.kinds[row] = OTHER;
  }
}

/** Overwrites the column. */
export function mapSigns(operator: 'uminus' | 'abs', { size, kinds, numbers }: ValueColumn): void {
  for (let row = 0; row < size; row++) {
    if (kinds[row] < DOUBLE) kinds[row] = kinds[row] === NO_VALUE ? NO_VALUE : OTHER;
    else if (operator === 'abs') numbers[row] = Math.abs(numbers[row]);
    // Only floating numbers have a negative zero.
    else numbers[row] = kinds[row] >= INTEGER ? 0 - numbers[row] : -numbers[row];
  }
}

function onDoubles(operator: ArithmeticOperator, left: number, right: number): number {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  return operator === '*' ? left * right : left / right;
}

function addExactly(left: ValueColumn, at: number, rightKind: number, right: number): boolean {
  const kind = Math.max(left.kinds[at], rightKind);
  const leftUnits = unitsOf(left.numbers[at], scaleOf(kind));
  const rightUnits = unitsOf(right, scaleOf(kind));
  return isExact(leftUnits) && isExact(rightUnits) && setUnits(left, at, kind, leftUnits + rightUnits);
}

function multiplyExactly(left: ValueColumn, at: number, rightKind: number, right: number): boolean {
  const leftKind = left.kinds[at];
  const scale = scaleOf(leftKind) + scaleOf(rightKind);
  const units = unitsOf(left.numbers[at], scaleOf(leftKind)) * unitsOf(right, scaleOf(rightKind));
  const kind = leftKind === INTEGER && rightKind === INTEGER ? INTEGER : DECIMAL + scale;
  return scale <= EXACT_DIGITS && setUnits(left, at, kind, units);
}

/** Succeeds if the quotient ends soon enough. */
function divideExactly(left: ValueColumn, at: number, rightKind: number, right: number): boolean {
  const commonScale = scaleOf(Math.max(left.kinds[at], rightKind));
  const divisor = unitsOf(right, commonScale);
  if (divisor === 0 || !isExact(divisor)) return false;
  let dividend = unitsOf(left.numbers[at], commonScale);
  for (let scale = 0; scale <= EXACT_DIGITS && isExact(dividend); scale++, dividend *= 10) {
    const quotient = Math.trunc(dividend / divisor);
    if (quotient * divisor === dividend) return setUnits(left, at, DECIMAL + scale, quotient);
  }
  return false;
}

function isExact(units: number): boolean {
  return Math.abs(units) < EXACT_UNITS;
}

function setUnits(column: ValueColumn, at: number, kind: number, units: number): boolean {
  if (!isExact(units)) return false;
  // Adding zero drops the sign of a zero.
  column.set(at, kind, (kind === INTEGER ? units : units / POWERS_OF_TEN[scaleOf(kind)]) + 0);
  return true;
}
