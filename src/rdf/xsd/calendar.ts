/** The proleptic Gregorian calendar for any year. It repeats every 400 years, so `Date` only ever sees one cycle. */
import { Decimal } from './decimal.js';

export const SECONDS_PER_DAY = 86_400;
const YEARS_PER_CYCLE = 400;
const SECONDS_PER_CYCLE = 146_097 * SECONDS_PER_DAY;
/** Starts a cycle, as the year 0 does. */
const BASE_YEAR = 2000;
const BASE_MILLISECONDS = Date.UTC(BASE_YEAR, 0, 1);

export interface CalendarDay {
  readonly year: Decimal;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

export interface CalendarFields extends CalendarDay {
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
}

export function daysInMonth(year: Decimal, month: number): number {
  const yearInCycle = year.split(YEARS_PER_CYCLE)[1].toNumber();
  return new Date(Date.UTC(BASE_YEAR + yearInCycle, month, 0)).getUTCDate();
}

/** The seconds from the start of the year 0 to the start of the day. */
export function startOfDay({ year, month, day }: CalendarDay): Decimal {
  const [cycles, yearInCycle] = year.split(YEARS_PER_CYCLE);
  const milliseconds = Date.UTC(BASE_YEAR + yearInCycle.toNumber(), month - 1, day) - BASE_MILLISECONDS;
  return cycles.times(Decimal.of(SECONDS_PER_CYCLE)).plus(Decimal.of(milliseconds / 1000));
}

/** What a calendar and a clock show, so many seconds after the start of the year 0. */
export function fieldsAt(seconds: Decimal): CalendarFields {
  const [cycles, secondsInCycle] = seconds.split(SECONDS_PER_CYCLE);
  const [minutes, second] = secondsInCycle.split(60);
  const date = new Date(BASE_MILLISECONDS + minutes.toNumber() * 60_000);
  return {
    year: cycles.times(Decimal.of(YEARS_PER_CYCLE)).plus(Decimal.of(date.getUTCFullYear() - BASE_YEAR)),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second,
  };
}

/** A day that the new month lacks becomes its last day. */
export function addMonths(seconds: Decimal, months: Decimal): Decimal {
  if (months.sign === 0) return seconds;
  const from = fieldsAt(seconds);
  const [years, monthIndex] = months.plus(Decimal.of(from.month - 1)).split(12);
  const year = from.year.plus(years);
  const month = monthIndex.toNumber() + 1;
  const day = Math.min(from.day, daysInMonth(year, month));
  return startOfDay({ year, month, day }).plus(seconds.split(SECONDS_PER_DAY)[1]);
}
