/** What each way of joining costs, in units of about one row passing one step. */

const SEEK = 5;
const HASH_INSERT = 3;
const HASH_PROBE = 1.5;
/** Making a table at all: below this, seeking is always as good. */
const HASH_SETUP = 200;

/** The share of rows that a filter is expected to keep. */
export const FILTER_SELECTIVITY = 0.3;
/** An expression needs its terms fetched. */
export const EXPRESSION_COST = 10;

export function seekCost(inputRows: number, outputRows: number): number {
  return SEEK * inputRows + outputRows;
}

export function hashJoinCost(probeRows: number, buildRows: number, outputRows: number): number {
  return HASH_SETUP + HASH_INSERT * buildRows + HASH_PROBE * probeRows + outputRows;
}
