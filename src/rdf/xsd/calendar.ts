/** The proleptic Gregorian calendar for any year. It repeats every 400 years, so plain numbers only ever see one cycle. */
import { civilDayAt, daysTo } from './civil-days.js';
import { Decimal } from './decimal.js';

export const SECONDS_PER_DAY = 86_400;
const YEARS_PER_CYCLE = 400;
const SECONDS_PER_CYCLE = 146_097 * SECONDS_PER_DAY;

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
  return daysTo(yearInCycle, month + 1, 1) - daysTo(yearInCycle, month, 1);
}

/** The seconds from the start of the year 0 to the start of the day. */
export function startOfDay({ year, month, day }: CalendarDay): Decimal {
  const [cycles, yearInCycle] = year.split(YEARS_PER_CYCLE);
  const days = daysTo(yearInCycle.toNumber(), month, day);
  return cycles.times(Decimal.of(SECONDS_PER_CYCLE)).plus(Decimal.of(days * SECONDS_PER_DAY));
}

/** What a calendar and a clock show, so many seconds after the start of the year 0. */
export function fieldsAt(seconds: Decimal): CalendarFields {
  const [cycles, secondsInCycle] = seconds.split(SECONDS_PER_CYCLE);
  const [minutes, second] = secondsInCycle.split(60);
  const hours = Math.floor(minutes.toNumber() / 60);
  const { year, month, day } = civilDayAt(Math.floor(hours / 24));
  return {
    year: cycles.times(Decimal.of(YEARS_PER_CYCLE)).plus(Decimal.of(year)),
    month,
    day,
    hour: hours % 24,
    minute: minutes.toNumber() % 60,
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
