import type * as stopword from 'stopword';

export interface LanguageEntry {
  /** Lucene's class is `${className}Analyzer`. */
  readonly className: string;
  /** Snowball's name for the algorithm. */
  readonly stemmer?: string;
  readonly stopList?: Exclude<keyof typeof stopword, 'removeStopwords' | 'default'>;
  /** Letters that the stemmer is known to leave in. The word without them gets a stem too. */
  readonly missedLetters?: RegExp;
  /** Letters that are typed in place of two dots on the letter before. */
  readonly umlautLetters?: RegExp;
}

/** The e of an umlaut that is written ae, oe or ue. */
const UMLAUT_E = /(?<=[ao]|(?<![aeiouq])u)e/g;
/** That, and the plurals of "Lehrerin" and "Kino". */
const MISSED_IN_GERMAN = new RegExp(`(?<=...in)nen$|(?<=..[aoy])s$|${UMLAUT_E.source}`, 'g');

export const LANGUAGE_TABLE: Readonly<Record<string, LanguageEntry>> = {
  ar: { className: 'Arabic', stemmer: 'arabic', stopList: 'ara', missedLetters: /^\u0648(?=\u0627\u0644..)/ }, // wa-al-
  ca: { className: 'Catalan', stemmer: 'catalan', stopList: 'cat' },
  cs: { className: 'Czech', stemmer: 'czech', stopList: 'ces' },
  da: { className: 'Danish', stemmer: 'danish', stopList: 'dan' },
  de: {
    className: 'German',
    stemmer: 'german',
    stopList: 'deu',
    missedLetters: MISSED_IN_GERMAN,
    umlautLetters: UMLAUT_E,
  },
  en: { className: 'English', stemmer: 'english', stopList: 'eng' },
  es: { className: 'Spanish', stemmer: 'spanish', stopList: 'spa' },
  eu: { className: 'Basque', stemmer: 'basque', stopList: 'eus' },
  fi: { className: 'Finnish', stemmer: 'finnish', stopList: 'fin' },
  fr: { className: 'French', stemmer: 'french', stopList: 'fra' },
  ga: { className: 'Irish', stemmer: 'irish', stopList: 'gle' },
  hu: { className: 'Hungarian', stemmer: 'hungarian', stopList: 'hun' },
  hy: { className: 'Armenian', stemmer: 'armenian', stopList: 'hye' },
  it: { className: 'Italian', stemmer: 'italian', stopList: 'ita' },
  ja: { className: 'Japanese' },
  nl: { className: 'Dutch', stemmer: 'dutch', stopList: 'nld' },
  no: { className: 'Norwegian', stemmer: 'norwegian', stopList: 'nob' },
  pt: { className: 'Portuguese', stemmer: 'portuguese', stopList: 'por' },
  ro: { className: 'Romanian', stemmer: 'romanian', stopList: 'ron' },
  ru: { className: 'Russian', stemmer: 'russian', stopList: 'rus' },
  sl: { className: 'Slovenian', stemmer: 'slovene', stopList: 'slv' },
  sv: { className: 'Swedish', stemmer: 'swedish', stopList: 'swe' },
  ta: { className: 'Tamil', stemmer: 'tamil' },
  th: { className: 'Thai' },
  tr: { className: 'Turkish', stemmer: 'turkish', stopList: 'tur' },
  zh: { className: 'SmartChinese' },
};

/** `de` for `de-AT`, and `no` for both written forms of Norwegian. */
export function languageCode(tag: string): string {
  const [code] = tag.toLowerCase().split('-');
  return code === 'nb' || code === 'nn' ? 'no' : code;
}
