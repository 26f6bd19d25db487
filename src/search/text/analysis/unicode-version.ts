/** A character that each version added. */
const NEW_CHARACTERS = [
  ['14', '\u{1fae0}'],
  ['15', '\u{1fae8}'],
  ['15.1', '\u{2ebf0}'],
  ['16', '\u{1fae9}'],
  ['17', '\u{1faea}'],
];

/** The version of Unicode that this JavaScript engine knows. Browsers have no way to ask for it. */
export function unicodeVersion(): string {
  return NEW_CHARACTERS.findLast(([, character]) => /\p{Assigned}/u.test(character))?.[0] ?? '13';
}
