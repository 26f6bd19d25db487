/** The manual's table of limits, made from the one in the code. */
import { format, resolveConfig } from 'prettier';
import { describeAmount, FIXED_LIMITS, type Limit, LIMITS } from '../src/base/limits.js';

export const LIMITS_FILE = 'docs/limits.md';

const TABLE = /^\| Limit +\| Default .*\n(?:\|.*\n)*/m;

export async function withLimitTable(page: string): Promise<string> {
  if (!TABLE.test(page)) throw new Error(`${LIMITS_FILE} has no table of limits`);
  const highest = ({ most, unit }: Limit) => (most === undefined ? '' : describeAmount(most, unit));
  const rows = [
    ['Limit', 'Default', 'At most', 'Of what'],
    ['---', '---', '---', '---'],
    ...Object.entries<Limit>(LIMITS).map(([name, limit]) => row(name, limit, highest(limit))),
    ...Object.entries<Limit>(FIXED_LIMITS).map(([name, limit]) => row(name, limit, 'fixed')),
  ];
  const table = rows.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
  const filled = page.replace(TABLE, () => table);
  return format(filled, { ...(await resolveConfig(LIMITS_FILE)), parser: 'markdown' });
}

function row(name: string, limit: Limit, highest: string): string[] {
  return [`\`${name}\``, describeAmount(limit.default, limit.unit), highest, limit.meaning];
}
