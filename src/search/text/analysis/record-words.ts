/** QLever's rules: which literals are records, and what their words are. */
import type { Literal } from '../../../rdf/terms.js';
import { XSD } from '../../../rdf/vocabulary.js';
import { isNumericDatatype } from '../../../rdf/xsd/value.js';
import { type Analyzer, wordsOf } from './analyzer.js';

const VALUE_DATATYPES = new Set([XSD.boolean, XSD.date, XSD.dateTime, XSD.gYear, XSD.gYearMonth]);

/** Numbers, booleans and dates are values rather than text. */
export function isRecord({ datatype, language }: Literal): boolean {
  if (language || datatype.value === XSD.string) return true;
  return !VALUE_DATATYPES.has(datatype.value) && !isNumericDatatype(datatype.value);
}

export interface RecordRule {
  /** With repeats. */
  words(text: string): string[];
  /** What is done to a search term, which is never split. */
  normalize(term: string): string;
}

/** A word is a run of letters and digits. */
export const QLEVER_RULE: RecordRule = {
  words: (text) => (text.match(/[\p{L}\p{Nd}]+/gu) ?? []).map((word) => word.toLowerCase()),
  normalize: (term) => term.toLowerCase(),
};

/** For an index whose node names an analyzer. */
export function analyzerRule(analyzer: Analyzer): RecordRule {
  return { words: (text) => wordsOf(analyzer, text), normalize: (term) => analyzer.normalize(term) };
}

/** A lower-case word without its accents. Prefixes compare by it, and an index finds records by it. */
export function recordKey(word: string): string {
  if (!/[\u0080-\uffff]/.test(word)) return word;
  return word.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('ς', 'σ').normalize('NFC');
}
