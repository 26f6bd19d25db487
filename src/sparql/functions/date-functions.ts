/** NOW, and the parts of a date or time. */
import { type Literal, literal } from '../../rdf/terms.js';
import { type CalendarFields, fieldsAt } from '../../rdf/xsd/calendar.js';
import { Decimal } from '../../rdf/xsd/decimal.js';
import { duration } from '../../rdf/xsd/duration.js';
import { durationLiteral, integerLiteral, numericLiteral } from '../../rdf/xsd/literals.js';
import { formatZone, type Moment, MOMENT_KINDS, type MomentKind } from '../../rdf/xsd/moment.js';
import { exactNumber, plainForm } from '../../rdf/xsd/numeric.js';
import { isMoment, valueOf } from '../../rdf/xsd/value.js';
import { type Builtin, type Builtins, nullary, unary } from './evaluator.js';

const WITH_DAY: readonly MomentKind[] = ['dateTime', 'date'];
const WITH_MONTH: readonly MomentKind[] = [...WITH_DAY, 'gYearMonth'];
const WITH_YEAR: readonly MomentKind[] = [...WITH_MONTH, 'gYear'];
const WITH_TIME: readonly MomentKind[] = ['dateTime', 'time'];

function onMoment(kinds: readonly MomentKind[], apply: (value: Moment) => Literal | undefined): Builtin {
  return unary((term) => {
    if (term.termType !== 'Literal') return undefined;
    const value = valueOf(term);
    return isMoment(value) && kinds.includes(value.kind) ? apply(value) : undefined;
  });
}

function field(kinds: readonly MomentKind[], read: (fields: CalendarFields) => Literal): Builtin {
  return onMoment(kinds, ({ local }) => read(fieldsAt(local)));
}

function timezone({ zone }: Moment): Literal | undefined {
  if (zone === undefined) return undefined;
  return durationLiteral(duration('dayTimeDuration', Decimal.ZERO, Decimal.of(zone * 60)));
}

export const DATE_FUNCTIONS: Builtins = {
  now: nullary((scope) => scope.now()),
  year: field(WITH_YEAR, ({ year }) => integerLiteral(year.units)),
  month: field(WITH_MONTH, ({ month }) => integerLiteral(month)),
  day: field(WITH_DAY, ({ day }) => integerLiteral(day)),
  hours: field(WITH_TIME, ({ hour }) => integerLiteral(hour)),
  minutes: field(WITH_TIME, ({ minute }) => integerLiteral(minute)),
  seconds: field(WITH_TIME, ({ second }) => numericLiteral(exactNumber('decimal', second), plainForm)),
  timezone: onMoment(MOMENT_KINDS, timezone),
  tz: onMoment(MOMENT_KINDS, ({ zone }) => literal(formatZone(zone))),
};
