import type { Rows } from '../engines/engine.js';

/** Engines write an average to different lengths. */
const SIGNIFICANT_DIGITS = 9;

/** Equal for two answers with the same values in their rows. "1.50" is "1.5", since some engines keep only the value. */
export function canonicalAnswer(rows: Rows, isOrdered: boolean): string {
  const lines = rows.map((row) => JSON.stringify(row.map(canonicalValue)));
  return (isOrdered ? lines : lines.sort()).join('\n');
}

function canonicalValue(value: string | null): string | null {
  if (value === null || !/^-?\d+\.\d+$/.test(value)) return value;
  return String(Number(Number(value).toPrecision(SIGNIFICANT_DIGITS)));
}
