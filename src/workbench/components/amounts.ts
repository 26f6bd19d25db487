/** Numbers as the pages write them. */
const WHOLE = new Intl.NumberFormat('en');
const ROUNDED = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

export function formatCount(count: number): string {
  return WHOLE.format(count);
}

/** Such as `1 row` or `1,200 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), BYTE_UNITS.length - 1);
  return `${ROUNDED.format(bytes / 1000 ** power)} ${BYTE_UNITS[power]}`;
}

export function formatDuration(milliseconds: number): string {
  return milliseconds < 1000 ? `${ROUNDED.format(milliseconds)} ms` : `${ROUNDED.format(milliseconds / 1000)} s`;
}
