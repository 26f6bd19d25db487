/** The Gregorian calendar in plain numbers. Counting years from March puts the leap day last. */

const DAYS_PER_CYCLE = 146_097;
/** January and February of the year 0, which is a leap year. */
const DAYS_BEFORE_MARCH = 60;

export interface CivilDay {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

function daysBeforeMarchYear(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** From March on, months repeat in runs of five that have 153 days. */
function daysBeforeMarchMonth(month: number): number {
  return Math.floor((153 * month + 2) / 5);
}

/** The days from the start of the year 0. The month may be 13. */
export function daysTo(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const marchMonth = month > 2 ? month - 3 : month + 9;
  return DAYS_BEFORE_MARCH + daysBeforeMarchYear(marchYear) + daysBeforeMarchMonth(marchMonth) + day - 1;
}

export function civilDayAt(days: number): CivilDay {
  const sinceMarch = days - DAYS_BEFORE_MARCH;
  let year = Math.floor((sinceMarch * 400) / DAYS_PER_CYCLE) + 1;
  while (daysBeforeMarchYear(year) > sinceMarch) year--;
  const dayOfYear = sinceMarch - daysBeforeMarchYear(year);
  const month = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - daysBeforeMarchMonth(month) + 1;
  return month < 10 ? { year, month: month + 3, day } : { year: year + 1, month: month - 9, day };
}
