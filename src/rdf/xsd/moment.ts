/** The values of XSD's date and time types. */
import { daysInMonth, fieldsAt, SECONDS_PER_DAY, startOfDay } from './calendar.js';
import { Decimal } from './decimal.js';

export const MOMENT_KINDS = ['dateTime', 'date', 'time', 'gYear', 'gYearMonth'] as const;
export type MomentKind = (typeof MOMENT_KINDS)[number];

export interface Moment {
  readonly kind: MomentKind;
  /** Seconds from the start of the year 0 (of the day, for a time), on the value's own clock. */
  readonly local: Decimal;
  /** Minutes ahead of UTC. */
  readonly zone: number | undefined;
  /** `local` in UTC. A value without a zone counts as UTC. */
  readonly instant: Decimal;
}

const YEAR = String.raw`(?<year>-?(?:\d{4}|[1-9]\d{4,}))`;
const MONTH = String.raw`-(?<month>0[1-9]|1[0-2])`;
const DAY = String.raw`-(?<day>0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?<hour>[01]\d|2[0-4]):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

const FORMS: Readonly<Record<MomentKind, RegExp>> = {
  dateTime: new RegExp(`^${YEAR}${MONTH}${DAY}T${TIME}${ZONE}$`),
  date: new RegExp(`^${YEAR}${MONTH}${DAY}${ZONE}$`),
  time: new RegExp(`^${TIME}${ZONE}$`),
  gYear: new RegExp(`^${YEAR}${ZONE}$`),
  gYearMonth: new RegExp(`^${YEAR}${MONTH}${ZONE}$`),
};

const WHOLE_DAY = Decimal.of(SECONDS_PER_DAY);
const WIDEST_ZONE_SECONDS = Decimal.of(14 * 3600);
const SHORTEST_MONTH = 28;

type Parts = Partial<Record<string, string>>;

function moment(kind: MomentKind, local: Decimal, zone: number | undefined): Moment {
  return { kind, local, zone, instant: zone ? local.minus(Decimal.of(zone * 60)) : local };
}

/** The value of this kind that holds the given point: a date drops the time, and a time the date. */
export function momentAt(kind: MomentKind, local: Decimal, zone: number | undefined): Moment {
  if (kind === 'dateTime') return moment(kind, local, zone);
  if (kind === 'time') return moment(kind, local.split(SECONDS_PER_DAY)[1], zone);
  const { year, month, day } = fieldsAt(local);
  return moment(kind, startOfDay({ year, month: kind === 'gYear' ? 1 : month, day: kind === 'date' ? day : 1 }), zone);
}

export function parseMoment(kind: MomentKind, text: string): Moment | undefined {
  const parts = FORMS[kind].exec(text)?.groups;
  if (!parts) return undefined;
  const day = parseDay(parts);
  const time = parseTime(parts);
  if (!day || !time) return undefined;
  const zone = parseZone(parts);
  return kind === 'time' ? momentAt(kind, time, zone) : moment(kind, day.plus(time), zone);
}

function parseDay(parts: Parts): Decimal | undefined {
  if (parts.year === undefined) return Decimal.ZERO;
  const year = Decimal.parse(parts.year);
  const month = Number(parts.month ?? 1);
  const day = Number(parts.day ?? 1);
  return day <= SHORTEST_MONTH || day <= daysInMonth(year, month) ? startOfDay({ year, month, day }) : undefined;
}

function parseTime({ hour, minute, second }: Parts): Decimal | undefined {
  if (second === undefined) return Decimal.ZERO;
  const time = Decimal.of(Number(hour) * 3600 + Number(minute) * 60).plus(Decimal.parse(second));
  return time.compare(WHOLE_DAY) <= 0 ? time : undefined;
}

function parseZone({ zone }: Parts): number | undefined {
  if (zone === undefined) return undefined;
  if (zone === 'Z') return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone.startsWith('-') ? -minutes : minutes;
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}

export function formatZone(zone: number | undefined): string {
  if (zone === undefined) return '';
  if (zone === 0) return 'Z';
  const minutes = Math.abs(zone);
  return `${zone < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

export function formatMoment({ kind, local, zone }: Moment): string {
  const { year, month, day, hour, minute, second } = fieldsAt(local);
  const gYear = (year.sign < 0 ? '-' : '') + year.abs().toString().padStart(4, '0');
  const gYearMonth = `${gYear}-${twoDigits(month)}`;
  const date = `${gYearMonth}-${twoDigits(day)}`;
  const secondPadding = second.floor().toNumber() < 10 ? '0' : '';
  const time = `${twoDigits(hour)}:${twoDigits(minute)}:${secondPadding}${second.toString()}`;
  return { gYear, gYearMonth, date, time, dateTime: `${date}T${time}` }[kind] + formatZone(zone);
}

/**
 * SPARQL compares dateTimes as XPath does, with an implicit zone, which is UTC here. The other kinds have XML Schema's
 * order, which the W3C tests expect: undefined when the answer depends on a zone that only one of the two lacks.
 */
export function compareMoments(left: Moment, right: Moment): number | undefined {
  const lacksOneZone = (left.zone === undefined) !== (right.zone === undefined);
  if (left.kind === 'dateTime' || !lacksOneZone) return left.instant.compare(right.instant);
  const difference = left.instant.minus(right.instant);
  return difference.abs().compare(WIDEST_ZONE_SECONDS) > 0 ? difference.sign : undefined;
}
