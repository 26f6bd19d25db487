/** `--limit NAME=VALUE`, for every limit in the table. */
import { InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../../base/errors.js';
import { limitNamed, LIMITS, type Limits, resolveLimits } from '../../base/limits.js';
import { parseDuration } from '../../host/parse-duration.js';

const AMOUNT = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/i;

export function limitOption(): Option {
  const names = Object.keys(LIMITS).join(', ');
  const description = `set a limit, as in uploadBytes=2GiB; may be repeated. The names are ${names}`;
  return new Option('--limit <name=value>', description).argParser(addLimit);
}

function addLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, name, value] = /^([^=]*)=?(.*)$/s.exec(text) ?? [];
  try {
    const amount = limitNamed(name).unit === 'milliseconds' ? parseDuration(value) : parseAmount(value);
    const limits = { ...earlier, [name]: Math.round(amount) };
    resolveLimits(limits);
    return limits;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new InvalidArgumentError(`${error.message.replace(/^./, (first) => first.toUpperCase())}.`);
  }
}

function parseAmount(text: string): number {
  const match: (string | undefined)[] | null = AMOUNT.exec(text);
  if (!match) throw new UsageError('write a number after "=", perhaps with a unit: 5000, 20M, 500MB, 2GiB');
  const [, digits, prefix, binary] = match;
  const power = prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0;
  return Number(digits) * (binary ? 1024 : 1000) ** power;
}
