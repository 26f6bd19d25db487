export const WARNING_HEADER = 'Trimaran-Warning';

/** Clients refuse a response whose headers pass 16 kB, and proxies often one past 4 kB. */
const MOST_WARNINGS = 5;
const MOST_CHARACTERS = 600;

/**
 * One header value a warning. `%` and whatever is not printable ASCII are percent-encoded as UTF-8.
 * So is the comma, by which browsers and proxies join repeated headers.
 */
export function encodeWarnings(warnings: readonly string[]): string[] {
  const values = warnings.slice(0, MOST_WARNINGS).map(encodeWarning);
  const leftOut = warnings.length - values.length;
  return leftOut > 0 ? [...values, `and ${leftOut} more`] : values;
}

/** @param header One value, or several that have been joined. */
export function decodeWarnings(header: string): string[] {
  const values = header.split(/, */).filter((value) => value !== '');
  return values.map((value) => value.replace(/(?:%[\dA-F]{2})+/gi, percentDecode));
}

function encodeWarning(warning: string): string {
  let value = '';
  for (const character of warning) {
    if (value.length >= MOST_CHARACTERS) return `${value}...`;
    value += /[ -~]/.test(character) && !'%,'.includes(character) ? character : percentEncode(character);
  }
  return value;
}

function percentEncode(character: string): string {
  return encodeURIComponent(character.toWellFormed());
}

function percentDecode(escapes: string): string {
  const bytes = Uint8Array.from(escapes.slice(1).split('%'), (digits) => parseInt(digits, 16));
  return new TextDecoder().decode(bytes);
}
