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
  return ((153 * month + 2) / 5) | 0;
}

/** The days from the start of the year 0. The month may be 13. */
export function daysTo(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const marchMonth = month > 2 ? month - 3 : month + 9;
  return DAYS_BEFORE_MARCH + daysBeforeMarchYear(marchYear) + daysBeforeMarchMonth(marchMonth) + day - 1;
}

/** Within a cycle of 400 years all numbers are small, so `| 0` rounds down and keeps them integers. */
export function civilDayAt(days: number): CivilDay {
  const cycle = Math.floor((days - DAYS_BEFORE_MARCH) / DAYS_PER_CYCLE);
  const dayOfCycle = (days - DAYS_BEFORE_MARCH - cycle * DAYS_PER_CYCLE) | 0;
  const leapDays = ((dayOfCycle / 1460) | 0) - ((dayOfCycle / 36_524) | 0) + ((dayOfCycle / 146_096) | 0);
  const yearOfCycle = ((dayOfCycle - leapDays) / 365) | 0;
  const dayOfYear = dayOfCycle - (365 * yearOfCycle + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0));
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  const isNextYear = +(marchMonth >= 10);
  return {
    year: 400 * cycle + yearOfCycle + isNextYear,
    month: marchMonth + 3 - 12 * isNextYear,
    day: dayOfYear - daysBeforeMarchMonth(marchMonth) + 1,
  };
}
