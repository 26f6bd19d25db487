import { lowerEachCodePoint } from './standard-analyzer.js';

/**
 * Accents, the vowel signs that Hebrew and Arabic mostly leave out, the Arabic tatweel, and invisible characters.
 * The marks of other scripts, such as Devanagari, Thai and kana, tell words apart and stay.
 */
const IGNORED = /(?=\p{M})(?:[\u0300-\u06ff]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\ufe00-\ufe2f])|\u0640|\p{Cf}/gu;

/** Letters that Unicode does not take apart. */
const PLAIN_FORMS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  þ: 'th',
  ς: 'σ',
  '’': "'",
  '\u0671': '\u0627', // alef wasla
  '\u0649': '\u064a', // alef maksura
  '\u06cc': '\u064a', // Persian yeh
  '\u06a9': '\u0643', // Persian kaf
  '\u0629': '\u0647', // teh marbuta
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN_FORMS).join('')}]`, 'g');

/** Lower case without accents, ligatures or full-width forms. */
export function fold(text: string): string {
  if (!/[\u0080-\uffff]/.test(text)) return text.toLowerCase();
  return lowerEachCodePoint(text.normalize('NFKD'))
    .replace(IGNORED, '')
    .replace(HAS_PLAIN_FORM, (letter) => PLAIN_FORMS[letter])
    .normalize('NFC');
}
