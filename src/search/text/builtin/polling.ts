export const ROWS_BETWEEN_POLLS = 4096;

/** Reading the clock costs more than a row does, so a tight loop asks the deadline only now and then. */
export function isTimeToPoll(row: number): boolean {
  return row % ROWS_BETWEEN_POLLS === ROWS_BETWEEN_POLLS - 1;
}
