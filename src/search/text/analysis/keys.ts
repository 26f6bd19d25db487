/**
 * Keys are what an index holds beside the words of a text: stems, and each literal as a whole. They start with a
 * character that no word has, and sort before all words. A change to them needs new formats of the engines.
 */
import type { Analyzer } from './analyzer.js';

const MARK = '\u0001';
/** Every word sorts at or after this, and every key before it. */
export const FIRST_WORD = '\u0002';
const HEAD_MARK = `${MARK}=`;
const LONGEST_HEAD = 48;
const UNFIT_FOR_WORDS = /\p{Cs}|(?!\s)\p{Cc}/gu;
const NOT_PLAIN_ASCII = /[^ -~]|^ | $| {2}/;

export function stemKey(language: string, stem: string): string {
  return `${MARK}${language}:${stem}`;
}

/** Replaces control characters, which could pass for a key, and halves of surrogate pairs. */
export function fitForWords(text: string): string {
  return text.replace(UNFIT_FOR_WORDS, '\ufffd');
}

/** One key answers three questions, since it starts with `similarLiteralsKey`, which starts with `literalStartKey`. */
export function literalKey(text: string, analyzer: Analyzer): string {
  const tidied = tidy(text);
  return keyOfNormalized(analyzer.normalize(tidied)) + hash(tidied);
}

/** What the keys start with of the literals that differ from this text only in what the analyzer ignores. */
export function similarLiteralsKey(text: string, analyzer: Analyzer): string {
  return keyOfNormalized(normalizedLiteral(text, analyzer));
}

/** What the keys start with of the literals that begin as this `normalizedLiteral` does. */
export function literalStartKey(normalized: string): string {
  return headOf(normalized);
}

/** How much of a literal's head the start of its key covers, from 0 to 1. */
export function coveredShare(start: string, key: string): number {
  const headEnd = key.indexOf(MARK, HEAD_MARK.length);
  return start.length >= headEnd ? 1 : (start.length - HEAD_MARK.length) / (headEnd - HEAD_MARK.length);
}

/** A text without what the analyzer ignores, and with single spaces. */
export function normalizedLiteral(text: string, analyzer: Analyzer): string {
  return analyzer.normalize(tidy(text));
}

function tidy(text: string): string {
  return NOT_PLAIN_ASCII.test(text) ? fitForWords(text.trim().replace(/\s+/g, ' ')).normalize('NFC') : text;
}

function keyOfNormalized(text: string): string {
  return headOf(text) + MARK + (text.length < LONGEST_HEAD ? '' : hash(text));
}

function headOf(text: string): string {
  const head = text.length <= LONGEST_HEAD ? text : text.slice(0, LONGEST_HEAD).replace(/\p{Cs}$/u, '');
  return HEAD_MARK + head;
}

/** In seven characters. It only tells apart texts that have the same head. */
function hash(text: string): string {
  return (hashText(text) >>> 0).toString(36).padStart(7, '0');
}

/** FNV-1a, as a signed 32-bit number. */
export function hashText(text: string): number {
  let state = 0x811c9dc5 | 0;
  for (let offset = 0; offset < text.length; offset++) state = Math.imul(state ^ text.charCodeAt(offset), 0x01000193);
  return state;
}
