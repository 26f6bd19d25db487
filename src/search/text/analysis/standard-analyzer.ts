/** The words of Lucene's StandardAnalyzer: Unicode word boundaries and lower case, with no stop words or stems. */
import type { Analyzer, TaggedText, WordVisitor } from './analyzer.js';
import {
  BETWEEN_DIGITS,
  BETWEEN_EITHER,
  BETWEEN_LETTERS,
  CONNECTOR,
  DIGIT,
  EMOJI,
  EXTENDER,
  FLAG_HALF,
  IDEOGRAPH,
  KATAKANA,
  LETTER,
  OTHER,
  UNSPACED,
  wordBreakClass,
} from './word-break-class.js';

const LONGEST_WORD = 255;
const SPACE = 0x20;
const ZERO_WIDTH_JOINER = 0x200d;
const ONLY_CONNECTORS = /^[\p{Pc}\u202f\p{M}\p{Cf}]+$/u;
/** Without any of these, the words are exactly the runs of ASCII letters and digits. */
const MORE_THAN_ASCII_RUNS = /[\u0080-\uffff_]|[.:'](?<=[A-Za-z].)[A-Za-z]|[.,;'](?<=\d.)\d/;
const OVERLONG_RUN = /\b\w{256}/;

export const standardAnalyzer: Analyzer = {
  name: 'standard',
  version: 2,
  scan,
  normalize: lowerEachCodePoint,
  coversRecordKeys: (text) =>
    !MORE_THAN_ASCII_RUNS.test(text) && (text.length <= LONGEST_WORD || !OVERLONG_RUN.test(text)),
};

/** `toLowerCase` looks at the neighbours of Σ and lengthens İ. This keeps every offset. */
export function lowerEachCodePoint(text: string): string {
  if (!/[İΣ]/.test(text)) return text.toLowerCase();
  return text.replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase();
}

function scan({ value }: TaggedText, visit: WordVisitor): void {
  const text = lowerEachCodePoint(value);
  let position = 0;
  for (let start = 0; start < text.length;) {
    const plainEnd = endOfPlainWord(text, start);
    if (plainEnd > start) {
      visit(text.slice(start, plainEnd), position++, start, plainEnd);
      start = plainEnd + 1;
      continue;
    }
    const first = classAt(text, start);
    const end = endOfWord(text, start, first);
    if (end === start) {
      start = afterCodePoint(text, start);
    } else if (first === CONNECTOR && ONLY_CONNECTORS.test(text.slice(start, end))) {
      start = end;
    } else {
      while (start < end) {
        const cut = end - start <= LONGEST_WORD ? end : afterCodePoint(text, start + LONGEST_WORD - 1);
        visit(text.slice(start, cut), position++, start, cut);
        start = cut;
      }
    }
  }
}

/** Most words are ASCII letters and digits, followed by an ASCII character that joins nothing. For others, `start`. */
function endOfPlainWord(text: string, start: number): number {
  for (let end = start; end - start <= LONGEST_WORD; end++) {
    const unit = end < text.length ? text.charCodeAt(end) : SPACE;
    const isLetterOrDigit = (unit >= 0x61 && unit <= 0x7a) || (unit >= 0x30 && unit <= 0x39);
    if (!isLetterOrDigit) return unit < 0x80 && wordBreakClass(unit) === OTHER ? end : start;
  }
  return start;
}

/** `start` itself if no word starts there. */
function endOfWord(text: string, start: number, first: number): number {
  switch (first) {
    case LETTER:
    case DIGIT:
    case KATAKANA:
    case CONNECTOR:
      return endOfAlphanumeric(text, start, first);
    case IDEOGRAPH:
      return afterCharacter(text, start);
    case UNSPACED:
      return endOfUnspaced(text, start);
    case EMOJI:
      return endOfEmoji(text, start);
    case FLAG_HALF: {
      const second = afterCharacter(text, start);
      return classAt(text, second) === FLAG_HALF ? afterCharacter(text, second) : start;
    }
    default:
      return start;
  }
}

function endOfAlphanumeric(text: string, start: number, first: number): number {
  let previous = first;
  let end = start;
  for (;;) {
    const next = classAt(text, end);
    if (next === previous || next === EXTENDER) {
      end = afterCodePoint(text, end);
    } else if (joins(previous, next)) {
      previous = next;
    } else if (mayStandBetween(previous, next) && classAt(text, afterCharacter(text, end)) === previous) {
      end = afterCharacter(text, end);
    } else {
      return end;
    }
  }
}

function joins(previous: number, next: number): boolean {
  if (next === LETTER || next === DIGIT) return previous !== KATAKANA;
  return next === CONNECTOR || (next === KATAKANA && previous === CONNECTOR);
}

function mayStandBetween(neighbours: number, middle: number): boolean {
  if (neighbours === LETTER) return middle === BETWEEN_LETTERS || middle === BETWEEN_EITHER;
  return neighbours === DIGIT && (middle === BETWEEN_DIGITS || middle === BETWEEN_EITHER);
}

function endOfUnspaced(text: string, start: number): number {
  let end = start;
  while (classAt(text, end) === UNSPACED) end = afterCharacter(text, end);
  return end;
}

function endOfEmoji(text: string, start: number): number {
  let end = afterCharacter(text, start);
  while (text.charCodeAt(end - 1) === ZERO_WIDTH_JOINER && classAt(text, end) === EMOJI) {
    end = afterCharacter(text, end);
  }
  return end;
}

function classAt(text: string, offset: number): number {
  if (offset >= text.length) return OTHER;
  const unit = text.charCodeAt(offset);
  return wordBreakClass(unit < 0xd800 ? unit : (text.codePointAt(offset) ?? unit));
}

function afterCodePoint(text: string, offset: number): number {
  const isPair = text.charCodeAt(offset) >= 0xd800 && (text.codePointAt(offset) ?? 0) > 0xffff;
  return offset + (isPair ? 2 : 1);
}

/** After a code point and the marks on it. */
function afterCharacter(text: string, offset: number): number {
  let end = afterCodePoint(text, offset);
  while (classAt(text, end) === EXTENDER) end = afterCodePoint(text, end);
  return end;
}
