/** The analyzers that know no language. */
import type { Analyzer } from './analyzer.js';
import { fold } from './fold.js';
import { fitForWords } from './keys.js';
import { lowerEachCodePoint, standardAnalyzer } from './standard-analyzer.js';

export const foldingAnalyzer: Analyzer = {
  ...standardAnalyzer,
  name: 'folding',
  normalize: fold,
  scan(text, visit) {
    let position = 0;
    standardAnalyzer.scan(text, (written, _, start, end) => {
      const word = fold(written);
      if (word !== '') visit(word, position++, start, end);
    });
  },
};

export const keywordAnalyzer = patternAnalyzer('keyword', /.+/gs, keepCase);
export const whitespaceAnalyzer = patternAnalyzer('whitespace', /\S{1,255}/gu, keepCase);
export const lettersAnalyzer = patternAnalyzer('simple', /\p{L}[\p{L}\p{M}]{0,254}/gu, lowerEachCodePoint);

function patternAnalyzer(name: string, words: RegExp, normalize: Analyzer['normalize']): Analyzer {
  return {
    name,
    version: 1,
    normalize,
    coversRecordKeys: () => false,
    scan({ value }, visit) {
      let position = 0;
      for (const { 0: word, index } of value.matchAll(words)) {
        visit(normalize(word), position++, index, index + word.length);
      }
    },
  };
}

function keepCase(text: string): string {
  return fitForWords(text).normalize('NFC');
}
