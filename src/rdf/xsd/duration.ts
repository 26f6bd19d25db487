/** The values of XSD's duration types. */
import { addMonths, SECONDS_PER_DAY, startOfDay } from './calendar.js';
import { Decimal } from './decimal.js';

export const DURATION_KINDS = ['duration', 'dayTimeDuration', 'yearMonthDuration'] as const;
export type DurationKind = (typeof DURATION_KINDS)[number];

/** The two parts never have opposite signs. */
export interface Duration {
  readonly kind: DurationKind;
  readonly months: Decimal;
  readonly seconds: Decimal;
}

const FORM = /^-?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** XML Schema orders two durations only if they end in the same order from each of these days. */
const REFERENCE_DAYS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
].map(([year, month]) => startOfDay({ year: Decimal.of(year), month, day: 1 }));

/** Drops the part that the kind has no room for. */
export function duration(kind: DurationKind, months: Decimal, seconds: Decimal): Duration {
  return {
    kind,
    months: kind === 'dayTimeDuration' ? Decimal.ZERO : months,
    seconds: kind === 'yearMonthDuration' ? Decimal.ZERO : seconds,
  };
}

export function negateDuration({ kind, months, seconds }: Duration): Duration {
  return duration(kind, months.negated(), seconds.negated());
}

export function parseDuration(kind: DurationKind, text: string): Duration | undefined {
  const match = FORM.exec(text);
  if (!match) return undefined;
  const [, years, months, days, hours, minutes, seconds] = match;
  if (kind === 'dayTimeDuration' && (years || months)) return undefined;
  if (kind === 'yearMonthDuration' && (days || text.includes('T'))) return undefined;

  const value = duration(
    kind,
    amount(years, 12).plus(amount(months, 1)),
    amount(days, SECONDS_PER_DAY).plus(amount(hours, 3600)).plus(amount(minutes, 60)).plus(amount(seconds, 1)),
  );
  return text.startsWith('-') ? negateDuration(value) : value;
}

function amount(count: string | undefined, unit: number): Decimal {
  return count === undefined ? Decimal.ZERO : Decimal.parse(count).times(Decimal.of(unit));
}

export function formatDuration(value: Duration): string {
  const [years, months] = value.months.abs().split(12);
  const [days, secondsInDay] = value.seconds.abs().split(SECONDS_PER_DAY);
  const [hours, secondsInHour] = secondsInDay.split(3600);
  const [minutes, seconds] = secondsInHour.split(60);
  const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
  const time = part(hours, 'H') + part(minutes, 'M') + part(seconds, 'S');
  if (!date && !time) return value.kind === 'yearMonthDuration' ? 'P0M' : 'PT0S';
  const sign = value.months.sign < 0 || value.seconds.sign < 0 ? '-' : '';
  return `${sign}P${date}${time && `T${time}`}`;
}

function part(count: Decimal, unit: string): string {
  return count.sign === 0 ? '' : count.toString() + unit;
}

/** Where a duration ends that starts at the first reference day: a total order that agrees with the partial one. */
export function referenceEnd({ months, seconds }: Duration, start = REFERENCE_DAYS[0]): Decimal {
  return addMonths(start, months).plus(seconds);
}

/** Undefined when the answer depends on the length of a month, as for P1M and P30D. */
export function compareDurations(left: Duration, right: Duration): number | undefined {
  if (left.months.compare(right.months) === 0) return left.seconds.compare(right.seconds);
  const orders = REFERENCE_DAYS.map((start) => referenceEnd(left, start).compare(referenceEnd(right, start)));
  return orders.every((order) => order !== 0 && order === orders[0]) ? orders[0] : undefined;
}
