/** The characters of names, which Turtle took from XML. Both are the insides of a character class, for the `u` flag. */

export const NAME_START =
  'A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';

/** Without the dot, which cannot end a name in Turtle. */
export const NAME_PART = `\\u0300-\\u036F0-9${NAME_START}\\-\\xB7\\u203F\\u2040`;

const XML_NAME = new RegExp(`^[${NAME_START}][${NAME_PART}.]*$`, 'u');
const LANGUAGE_TAG = /^[A-Za-z]+(?:-[A-Za-z0-9]+){0,99}$/;

/** Whether the text is an XML name without a colon (an NCName). */
export function isXmlName(text: string): boolean {
  return XML_NAME.test(text);
}

/** Whether Turtle and SPARQL allow the text before the colon of a prefixed name. */
export function isPrefixName(text: string): boolean {
  return text === '' || (isXmlName(text) && !/^_|\.$/.test(text));
}

export function isLanguageTag(text: string): boolean {
  return LANGUAGE_TAG.test(text);
}
