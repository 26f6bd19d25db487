/** XPath's arithmetic on dates, times and durations, which SPARQL leaves to extensions. */
import type { Literal } from '../../rdf/terms.js';
import { addMonths } from '../../rdf/xsd/calendar.js';
import { Decimal } from '../../rdf/xsd/decimal.js';
import { type Duration, duration, negateDuration } from '../../rdf/xsd/duration.js';
import { durationLiteral, momentLiteral, numericLiteral } from '../../rdf/xsd/literals.js';
import { type Moment, momentAt } from '../../rdf/xsd/moment.js';
import { exactNumber, toDecimal } from '../../rdf/xsd/numeric.js';
import { isDuration, isMoment, isNumeric, type Value } from '../../rdf/xsd/value.js';

export function addTimes(left: Value, right: Value): Literal | undefined {
  if (isMoment(left) && isDuration(right)) return shift(left, right);
  if (isDuration(left) && isMoment(right)) return shift(right, left);
  if (!isDuration(left) || !isDuration(right)) return undefined;
  const months = left.months.plus(right.months);
  const seconds = left.seconds.plus(right.seconds);
  if (months.sign * seconds.sign < 0) return undefined; // "a month less a day" has no lexical form
  return durationLiteral(duration(left.kind === right.kind ? left.kind : 'duration', months, seconds));
}

/** Between two moments, one without a zone counts as UTC. */
export function subtractTimes(left: Value, right: Value): Literal | undefined {
  if (isDuration(right)) return addTimes(left, negateDuration(right));
  if (!isMoment(left) || !isMoment(right) || left.kind !== right.kind) return undefined;
  return durationLiteral(duration('dayTimeDuration', Decimal.ZERO, left.instant.minus(right.instant)));
}

export function multiplyTimes(left: Value, right: Value): Literal | undefined {
  if (isNumeric(left) && isDuration(right)) return multiplyTimes(right, left);
  if (!isDuration(left) || !isNumeric(right)) return undefined;
  const factor = toDecimal(right);
  return factor && scaled(left, left.months.times(factor), left.seconds.times(factor));
}

export function divideTimes(left: Value, right: Value): Literal | undefined {
  if (!isDuration(left)) return undefined;
  if (isNumeric(right)) {
    const divisor = toDecimal(right);
    return divisor && scaled(left, left.months.dividedBy(divisor), left.seconds.dividedBy(divisor));
  }
  const ratio = isDuration(right) ? durationRatio(left, right) : undefined;
  return ratio && numericLiteral(exactNumber('decimal', ratio));
}

function shift({ kind, local, zone }: Moment, { months, seconds }: Duration): Literal | undefined {
  if (kind === 'time' && months.sign !== 0) return undefined;
  return momentLiteral(momentAt(kind, addMonths(local, months).plus(seconds), zone));
}

function scaled({ kind }: Duration, months: Decimal | undefined, seconds: Decimal | undefined): Literal | undefined {
  return months && seconds && durationLiteral(duration(kind, months.round(), seconds));
}

function durationRatio(left: Duration, right: Duration): Decimal | undefined {
  if (left.months.sign === 0 && right.months.sign === 0) return left.seconds.dividedBy(right.seconds);
  if (left.seconds.sign === 0 && right.seconds.sign === 0) return left.months.dividedBy(right.months);
  return undefined;
}
