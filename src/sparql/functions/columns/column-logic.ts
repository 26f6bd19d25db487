/** Comparisons and connectives on value columns. Each overwrites its first column with booleans. */
import {
  BOOLEAN,
  DATE_TIME,
  DOUBLE,
  FLOAT,
  NO_VALUE,
  OTHER,
  RESOURCE,
  SHIFTED_DATE_TIME,
  STRING,
  type ValueColumn,
} from '../../../rdf/xsd/value-column.js';

const LESS = 1;
const EQUAL = 2;
const GREATER = 4;
/** Different, but neither comes first: NaN, or two resources. */
const UNORDERED = 8;

/** The outcomes for which each operator is true. */
export const COMPARISON_OUTCOMES: ReadonlyMap<string, number> = new Map([
  ['=', EQUAL],
  ['!=', LESS | GREATER | UNORDERED],
  ['<', LESS],
  ['<=', LESS | EQUAL],
  ['>', GREATER],
  ['>=', GREATER | EQUAL],
]);

export function compareColumns(outcomes: number, left: ValueColumn, right: ValueColumn): void {
  const needsOrder = outcomes !== EQUAL && !(outcomes & UNORDERED);
  const { size, kinds, numbers } = left;
  const { kinds: rightKinds, numbers: rightNumbers } = right;
  for (let row = 0; row < size; row++) {
    const leftKind = kinds[row];
    const rightKind = rightKinds[row];
    const outcome = outcomeOf(leftKind, numbers[row], rightKind, rightNumbers[row], needsOrder);
    if (outcome !== 0) kinds[row] = BOOLEAN;
    else kinds[row] = leftKind === NO_VALUE || rightKind === NO_VALUE ? NO_VALUE : OTHER;
    numbers[row] = +((outcome & outcomes) !== 0);
  }
}

/** 0 if the values do not tell. */
function outcomeOf(leftKind: number, left: number, rightKind: number, right: number, needsOrder: boolean): number {
  if (leftKind === rightKind && leftKind >= BOOLEAN) return orderOf(left, right);
  const lowerKind = Math.min(leftKind, rightKind);
  if (lowerKind === FLOAT) return orderOf(Math.fround(left), Math.fround(right));
  if (lowerKind >= DOUBLE) return orderOf(left, right);
  if (lowerKind === DATE_TIME && Math.max(leftKind, rightKind) === SHIFTED_DATE_TIME) return orderOf(left, right);
  if (needsOrder || (lowerKind !== RESOURCE && lowerKind !== STRING)) return 0;
  return leftKind === rightKind && left === right ? EQUAL : UNORDERED;
}

/** Without branches, which unsorted data would mispredict. */
function orderOf(left: number, right: number): number {
  return (+(left < right) * LESS) | (+(left === right) * EQUAL) | (+(left > right) * GREATER) || UNORDERED;
}

/** The effective boolean values, or their opposites. */
export function toBooleans({ size, kinds, numbers }: ValueColumn, isNegated = false): void {
  for (let row = 0; row < size; row++) {
    const kind = kinds[row];
    if (kind === BOOLEAN) {
      if (isNegated) numbers[row] = 1 - numbers[row];
    } else if (kind >= DOUBLE) {
      kinds[row] = BOOLEAN;
      numbers[row] = Boolean(numbers[row]) === isNegated ? 0 : 1;
    } else if (kind !== NO_VALUE) {
      kinds[row] = OTHER;
    }
  }
}

/** `&&` if 0 decides, and `||` if 1 does. Both columns have been through `toBooleans`. */
export function connectColumns(deciding: number, left: ValueColumn, right: ValueColumn): void {
  const { kinds, numbers } = left;
  for (let row = 0; row < left.size; row++) {
    if (kinds[row] === BOOLEAN && numbers[row] === deciding) continue;
    const rightKind = right.kinds[row];
    if (rightKind === BOOLEAN && right.numbers[row] === deciding) left.set(row, BOOLEAN, deciding);
    else if (rightKind !== BOOLEAN && kinds[row] !== OTHER) kinds[row] = rightKind;
  }
}
