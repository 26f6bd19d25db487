import { UsageError } from '../base/errors.js';

const MILLISECONDS_BY_UNIT: Readonly<Record<string, number>> = {
  ns: 1e-6,
  us: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** Milliseconds, from a text such as `30`, `1.5s` or `250ms`. A bare number is in seconds. */
export function parseDuration(text: string): number {
  const match = /^(\d+(?:\.\d+)?|\.\d+) ?(ns|us|ms|s|min|m|h|d)?$/.exec(text.trim());
  if (!match)
    throw new UsageError(`"${text}" is not a duration; write seconds, or add a unit: 30, 250ms, 5min, 1h, 7d`);
  const [, amount, unit = 's'] = match;
  return Number(amount) * MILLISECONDS_BY_UNIT[unit];
}
