import { expect, test } from 'vitest';
import { civilDayAt, daysTo } from '../../../src/rdf/xsd/civil-days.js';

test('days are counted as `Date` counts them, before and after the year 0', () => {
  const start = Date.parse('0000-01-01T00:00:00Z');
  const wrong = [];
  for (let days = -150_000; days < 800_000; days += days > 0 && days < 40_000 ? 1 : 37) {
    const date = new Date(start + days * 86_400_000);
    const { year, month, day } = civilDayAt(days);
    const isRight = year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    if (!isRight || daysTo(year, month, day) !== days) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});
