/** Reads the commonest values straight from their `termKey`, which saves making a term and its exact value. */
import { SECONDS_PER_DAY } from './calendar.js';
import { daysTo } from './civil-days.js';
import { DATE, DATE_TIME, DECIMAL, INTEGER, RESOURCE, STRING, type ValueColumn } from './value-column.js';

const INTEGER_KEY = /^\^integer"-?\d{1,15}$/;
const DECIMAL_KEY = /^\^decimal"-?\d{1,9}\.\d{1,6}$/;
const DATE_KEY = /^\^date"\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
const UTC_DATE_TIME_KEY =
  /^\^dateTime"\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ?$/;

const ZERO = '0'.charCodeAt(0);

/** False, with nothing set, if the value must come from the term. */
export function setFromKey(values: ValueColumn, row: number, key: string, id: number): boolean {
  const mark = key[0];
  if (mark === '@' || mark === '!') return false;
  if (mark !== '^') {
    values.set(row, mark === '"' ? STRING : RESOURCE, id);
    return true;
  }
  const start = key.indexOf('"') + 1;
  if (UTC_DATE_TIME_KEY.test(key)) return setMoment(values, row, DATE_TIME, key, start);
  if (DATE_KEY.test(key)) return setMoment(values, row, DATE, key, start);
  const isInteger = INTEGER_KEY.test(key);
  if (!isInteger && !DECIMAL_KEY.test(key)) return false;
  const kind = isInteger ? INTEGER : DECIMAL + key.length - 1 - key.indexOf('.');
  // Adding zero drops the sign of a zero.
  values.set(row, kind, Number(key.slice(start)) + 0);
  return true;
}

function setMoment(values: ValueColumn, row: number, kind: number, key: string, start: number): boolean {
  const pairAt = (offset: number) =>
    10 * (key.charCodeAt(start + offset) - ZERO) + key.charCodeAt(start + offset + 1) - ZERO;
  const year = 100 * pairAt(0) + pairAt(2);
  const days = daysTo(year, pairAt(5), pairAt(8));
  if (days >= daysTo(year, pairAt(5) + 1, 1)) return false;
  const time = kind === DATE ? 0 : 3600 * pairAt(11) + 60 * pairAt(14) + pairAt(17);
  values.set(row, kind, days * SECONDS_PER_DAY + time);
  return true;
}
