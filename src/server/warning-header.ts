export const WARNING_HEADER = 'Trimaran-Warning';

/** Clients refuse a response whose headers pass 16 kB, and proxies often one past 4 kB. */
const MOST_WARNINGS = 5;
const MOST_CHARACTERS = 600;

/** One header value a warning. Whatever is not printable ASCII, and `%` itself, is percent-encoded as UTF-8. */
export function encodeWarnings(warnings: readonly string[]): string[] {
  const values = warnings.slice(0, MOST_WARNINGS).map(encodeWarning);
  const leftOut = warnings.length - values.length;
  return leftOut > 0 ? [...values, `and ${leftOut} more`] : values;
}

export function decodeWarning(value: string): string {
  return value.replace(/(?:%[\dA-F]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

function encodeWarning(warning: string): string {
  let value = '';
  for (const character of warning) {
    if (value.length >= MOST_CHARACTERS) return `${value}...`;
    value += /[ -$&-~]/.test(character) ? character : percentEncode(character);
  }
  return value;
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
