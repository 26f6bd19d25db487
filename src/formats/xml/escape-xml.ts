// eslint-disable-next-line no-control-regex -- XML has no way to write most control characters
const SPECIAL = /[&<>"\x00-\x1F\uFFFE\uFFFF\p{Surrogate}]/gu;

/** Parsers normalize raw white space, so it is escaped too. */
const REFERENCES: Readonly<Record<string, string | undefined>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** For text and attribute values alike. Throws the caller's error for a character that XML 1.0 cannot hold. */
export function escapeXml(text: string, refusal: (character: string) => Error): string {
  return text.replace(SPECIAL, (character) => {
    const reference = REFERENCES[character];
    if (reference) return reference;
    throw refusal(character);
  });
}
