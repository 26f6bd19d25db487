/** The classes of UAX #29 word boundaries. JavaScript has no `Word_Break` property, so they are derived from others. */

export const OTHER = 1;
export const LETTER = 2;
export const DIGIT = 3;
export const KATAKANA = 4;
/** `_` and its kin, which join any of the three above. */
export const CONNECTOR = 5;
/** Han and Hiragana: each character is a word. */
export const IDEOGRAPH = 6;
/** Scripts written without spaces, such as Thai: a run is a word. */
export const UNSPACED = 7;
export const EMOJI = 8;
export const FLAG_HALF = 9;
/** Marks and format characters, which belong to whatever stands before them. */
export const EXTENDER = 10;
export const BETWEEN_LETTERS = 11;
export const BETWEEN_DIGITS = 12;
export const BETWEEN_EITHER = 13;

/** The first that fits counts. */
const DEFINITIONS: readonly (readonly [RegExp, number])[] = [
  [/\u200b/u, OTHER],
  [/[\p{M}\p{Cf}\p{Emoji_Modifier}\uff9e\uff9f]/u, EXTENDER],
  [/\p{Nd}|\u066b/u, DIGIT],
  [/[\p{Script=Han}\p{Script=Hiragana}\p{Ideographic}]/u, IDEOGRAPH],
  [/[\p{Script=Katakana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70]/u, KATAKANA],
  [/(?=\p{L})[\p{sc=Thai}\p{sc=Lao}\p{sc=Myanmar}\p{sc=Khmer}\p{sc=Tai_Le}\p{sc=New_Tai_Lue}]/u, UNSPACED],
  [/(?=\p{L})[\p{sc=Tai_Tham}\p{sc=Tai_Viet}]/u, UNSPACED],
  [/\p{Regional_Indicator}/u, FLAG_HALF],
  [/[\p{Alphabetic}\u05f3]/u, LETTER],
  [/\p{Extended_Pictographic}/u, EMOJI],
  [/[\p{Pc}\u202f]/u, CONNECTOR],
  [/[:\u00b7\u0387\u05f4\u2027\ufe13\ufe55\uff1a]/u, BETWEEN_LETTERS],
  [/[,;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe10\ufe14\ufe50\ufe54\uff0c\uff1b]/u, BETWEEN_DIGITS],
  [/[.'\u2018\u2019\u2024\ufe52\uff07\uff0e]/u, BETWEEN_EITHER],
];

/** Filled as code points are met, so that all but the first look-up is one array read. */
const knownClasses = new Uint8Array(0x110000);

export function wordBreakClass(codePoint: number): number {
  return knownClasses[codePoint] || learnClass(codePoint);
}

function learnClass(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  knownClasses[codePoint] = DEFINITIONS.find(([members]) => members.test(character))?.[1] ?? OTHER;
  return knownClasses[codePoint];
}
