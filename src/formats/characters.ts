/** Ways to spell a character that cannot stand as it is. */

function hexadecimal(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

/** Reads like `U+00A0`. */
export function codePointName(character: string): string {
  return `U+${hexadecimal(character)}`;
}

/** Reads like `\u00A0`, as in Turtle and SPARQL. */
export function unicodeEscape(character: string): string {
  return character.length === 1 ? `\\u${hexadecimal(character)}` : `\\U${hexadecimal(character).padStart(8, '0')}`;
}

const SHORT_ESCAPES: Readonly<Record<string, string | undefined>> = {
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
  '"': '\\"',
  '\\': '\\\\',
};

/** The shortest escape that a quoted string has for the character. */
export function stringEscape(character: string): string {
  return SHORT_ESCAPES[character] ?? unicodeEscape(character);
}

const UNPRINTABLE = /[\p{Control}\p{Surrogate}\p{Bidi_Control}\u2028\u2029\uFEFF]/gu;

/** Escapes whatever would steer a terminal, or reorder or break a line, instead of showing. */
export function makeVisible(text: string): string {
  return text.replace(UNPRINTABLE, stringEscape);
}
