/** The patterns of Java's `SimpleDateFormat`, as on a machine in UTC and US English. */
import { type CalendarFields, fieldsAt, SECONDS_PER_DAY, startOfDay } from '../../rdf/xsd/calendar.js';
import { Decimal } from '../../rdf/xsd/decimal.js';
import { type Moment, momentAt } from '../../rdf/xsd/moment.js';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const SATURDAY = 6;
/** A time without a date falls on this day. */
const JAVA_EPOCH = startOfDay({ year: Decimal.of(1970), month: 1, day: 1 });
const LONGEST_PATTERN = 1000;

/** Quoted text, a run of one letter, or any other character. */
const PATTERN_PART = /''|'((?:[^']|'')*)'|([A-Za-z])\2*|[^]/g;

interface Day extends CalendarFields {
  /** Sunday is 0. */
  readonly weekday: number;
  /** The last day of its week, which decides the year that the week belongs to. */
  readonly saturday: CalendarFields;
}

type Field = (day: Day, width: number) => string | number;

const FIELDS: Readonly<Record<string, Field | undefined>> = {
  G: ({ year }) => (year.sign > 0 ? 'AD' : 'BC'),
  y: yearOfEra,
  Y: ({ saturday }, width) => yearOfEra(saturday, width),
  M: month,
  L: month,
  w: ({ saturday }) => Math.ceil(dayOfYear(saturday) / 7),
  W: ({ day, weekday }) => Math.ceil((day + SATURDAY - weekday) / 7),
  D: dayOfYear,
  d: ({ day }) => day,
  F: ({ day }) => Math.ceil(day / 7),
  E: ({ weekday }, width) => abbreviated(WEEKDAYS[weekday], width),
  u: ({ weekday }) => weekday || 7,
  a: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  H: ({ hour }) => hour,
  k: ({ hour }) => hour || 24,
  K: ({ hour }) => hour % 12,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second.floor().toNumber(),
  S: ({ second }) => second.times(Decimal.of(1000)).floor().toNumber() % 1000,
  z: (_day, width) => (width < 4 ? 'UTC' : 'Coordinated Universal Time'),
  Z: () => '+0000',
  X: () => 'Z',
};

/** Nothing if the pattern has an unknown letter or an open quotation. */
export function formatDate(moment: Moment, pattern: string): string | undefined {
  if (pattern.length > LONGEST_PATTERN) return undefined;
  const day = dayOf(moment);
  let text = '';
  for (const [part, quoted, letter] of pattern.matchAll(PATTERN_PART)) {
    if (part === "'") return undefined;
    if (!letter) {
      text += (quoted ?? part).replaceAll("''", "'");
      continue;
    }
    const value = FIELDS[letter]?.(day, part.length);
    if (value === undefined) return undefined;
    text += typeof value === 'number' ? String(value).padStart(part.length, '0') : value;
  }
  return text;
}

function dayOf({ kind, instant }: Moment): Day {
  const seconds = kind === 'time' ? JAVA_EPOCH.plus(momentAt(kind, instant, 0).local) : instant;
  // The year 0 began on a Saturday.
  const weekday = (seconds.split(SECONDS_PER_DAY)[0].split(7)[1].toNumber() + SATURDAY) % 7;
  const saturday = fieldsAt(seconds.plus(Decimal.of((SATURDAY - weekday) * SECONDS_PER_DAY)));
  return { ...fieldsAt(seconds), weekday, saturday };
}

function yearOfEra({ year }: CalendarFields, width: number): number {
  const number = year.sign > 0 ? year.toNumber() : 1 - year.toNumber();
  return width === 2 ? number % 100 : number;
}

function month(day: Day, width: number): string | number {
  return width < 3 ? day.month : abbreviated(MONTHS[day.month - 1], width);
}

function dayOfYear(day: CalendarFields): number {
  const newYear = startOfDay({ year: day.year, month: 1, day: 1 });
  return startOfDay(day).minus(newYear).toNumber() / SECONDS_PER_DAY + 1;
}

function abbreviated(name: string, width: number): string {
  return width < 4 ? name.slice(0, 3) : name;
}
