/** The arithmetic by which paths are compared. */
import { sliceRows } from '../../../../storage/rows/rows.js';
import type { Step, Weights } from '../algorithm.js';

const SIGNIFICANT_DIGITS = 15;
/** Every power of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Leaves room for three more digits, so that sums do not depend on the order in which they are taken. */
export function roundWeight(weight: number): number {
  return Number.isInteger(weight) ? weight : Number(weight.toPrecision(SIGNIFICANT_DIGITS - 3));
}

/** Rounds away the error of binary fractions, so that 0.1 + 0.2 ties with 0.3. */
export function addCosts(first: number, second: number): number {
  const sum = first + second;
  if (Number.isInteger(sum) || sum === Infinity) return sum;
  const decimals = SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(sum));
  if (decimals < 0 || decimals >= POWERS_OF_TEN.length) return sum;
  return Math.round(sum * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
}

export async function costOf(steps: readonly Step[], weights: Weights | undefined): Promise<number> {
  if (!weights) return steps.length;
  let cost = 0;
  for (const { edges, row } of steps) cost = addCosts(cost, (await weights.of(sliceRows(edges, row, row + 1)))[0]);
  return cost;
}
