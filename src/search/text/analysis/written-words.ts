/** How the stemming analyzers split text: at the standard boundaries, at apostrophes, and within unspaced scripts. */
import type { TaggedText, WordVisitor } from './analyzer.js';
import { fold } from './fold.js';
import { lowerEachCodePoint, standardAnalyzer } from './standard-analyzer.js';

const UNSPACED_LETTER = String.raw`(?=[\p{L}\p{Nl}])[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc\uff70\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const UNSPACED_CHARACTER = String.raw`${UNSPACED_LETTER}[\p{M}\uff9e\uff9f]*`;
const STARTS_UNSPACED = new RegExp(`^${UNSPACED_LETTER}`, 'u');
const MAY_HAVE_PIECES = /['\u0e00-\uffff]/;
const PIECES = new RegExp(`${UNSPACED_CHARACTER}|(?:(?!${UNSPACED_LETTER})[^'’])+`, 'gu');
/** `Intl.Segmenter` is quadratic in the length of its text. */
const LONGEST_RUN = 200;

/** The articles and pronouns that French, Italian and Catalan join to the next word. */
const ELIDED = 'c d j l m n s t qu jusqu lorsqu puisqu quoiqu dall dell nell sull'.split(' ');
const ELISION = new RegExp(`^(?:${ELIDED.join('|')})'(?=.)`);

let segmenter: Intl.Segmenter | undefined;

/** Also true of the `s` in `fox's`. */
export function isElided(word: string): boolean {
  return ELIDED.includes(word);
}

export function foldWithoutElision(text: string): string {
  return withoutElision(fold(text));
}

export function withoutElision(lowerCase: string): string {
  return lowerCase.replace(ELISION, '');
}

export function isUnspaced(word: string): boolean {
  return STARTS_UNSPACED.test(word);
}

/** Lower-case words with their accents. In Chinese, Japanese or Thai each character is one, so no dictionary is needed. */
export function scanWritten(text: TaggedText, visit: WordVisitor): void {
  let position = 0;
  const visitPiece = (piece: string, start: number) => {
    if (fold(piece) !== '') visit(piece, position++, start, start + piece.length);
  };
  standardAnalyzer.scan(text, (word, _, start) => {
    if (!MAY_HAVE_PIECES.test(word)) visitPiece(word, start);
    else for (const piece of word.matchAll(PIECES)) visitPiece(piece[0], start + piece.index);
  });
}

/** As `scanWritten`, but characters of unspaced scripts are grouped into the words that a dictionary sees in them. */
export function scanQuery(text: TaggedText, visit: WordVisitor): void {
  let position = 0;
  let run = { start: 0, end: 0 };
  const endRun = () => {
    if (run.start === run.end) return;
    segmenter ??= new Intl.Segmenter('und', { granularity: 'word' });
    for (const { segment, index } of segmenter.segment(lowerEachCodePoint(text.value.slice(run.start, run.end)))) {
      visit(segment, position++, run.start + index, run.start + index + segment.length);
    }
    run = { start: 0, end: 0 };
  };
  scanWritten(text, (word, _, start, end) => {
    if (!isUnspaced(word) || start !== run.end || end - run.start > LONGEST_RUN) endRun();
    if (isUnspaced(word)) run = { start: run.start === run.end ? start : run.start, end };
    else visit(word, position++, start, end);
  });
  endRun();
}
