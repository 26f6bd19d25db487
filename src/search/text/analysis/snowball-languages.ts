/** Loaded only for a model that names a language or "auto". */
import snowball from 'snowball-stemmers';
import * as stopword from 'stopword';
import type { Language } from './analyzer.js';
import { cachedKeys } from './cached-keys.js';
import { fold } from './fold.js';
import { stemKey } from './keys.js';
import { LANGUAGE_TABLE, languageCode } from './language-table.js';
import type { Languages } from './stemming-analyzer.js';
import { isElided } from './written-words.js';

/** For literals without a tag, and languages without a stemmer. */
const UNSTEMMED: Language = { keysOf: (word) => [stemKey('', fold(word))], isStopWord: isElided };

export function snowballLanguage(code: string): Language {
  const { stemmer: algorithm, stopList, missedLetters, umlautLetters } = LANGUAGE_TABLE[code];
  if (!algorithm) return UNSTEMMED;
  const stemmer = snowball.newStemmer(algorithm);
  const stopWords = new Set(stopList ? stopword[stopList].map(fold) : []);
  return {
    // Stemmers need the accents, but users leave them out: "universités" has the stems of both spellings.
    keysOf: cachedKeys((word) => {
      const folded = fold(word);
      const spellings = new Set([
        folded,
        word.normalize('NFC'),
        missedLetters ? folded.replace(missedLetters, '') : folded,
      ]);
      return [...new Set([...spellings].map((spelling) => stemKey(code, fold(stemmer.stem(spelling)) || folded)))];
    }),
    isStopWord: (word) => isElided(word) || stopWords.has(fold(word)),
    respell: umlautLetters && ((folded) => folded.replace(umlautLetters, '\u0308').normalize('NFC')),
  };
}

export function languagesByTag(): Languages {
  const byCode = new Map(Object.keys(LANGUAGE_TABLE).map((code) => [code, snowballLanguage(code)]));
  return {
    all: [...new Set([UNSTEMMED, ...byCode.values()])],
    ofTag: (tag) => byCode.get(languageCode(tag)) ?? UNSTEMMED,
  };
}
