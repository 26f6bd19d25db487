/** How a search term meets the words of a literal: by QLever's rules, or by those of the index's analyzer. */
import { type Analyzer, type TaggedText, wordsOf } from '../../analysis/analyzer.js';
import { QLEVER_RULE, recordKey } from '../../analysis/record-words.js';
import { scanWritten } from '../../analysis/written-words.js';
import type { EngineSettings } from '../../text-engine.js';
import type { WordScan } from './record-search.js';
import type { Match } from './record-source.js';

/** One word of a term. The index files every literal that has it under one of the keys, or under a key that starts so. */
export interface Lookup {
  readonly keys: readonly string[];
  readonly isPrefix: boolean;
}

export interface SoughtTerm {
  /** At least one, and a literal needs them all. */
  readonly lookups: readonly Lookup[];
  /** One for the term, or for each distinct word that a prefix matches. Its score is how often it occurs. */
  matchesIn(text: TaggedText): Match[];
}

export function soughtTerm(scan: WordScan, { recordRule, analyzer }: EngineSettings): SoughtTerm {
  return recordRule === QLEVER_RULE ? new UnsplitTerm(scan) : new AnalyzedTerm(scan, analyzer);
}

const NOT_ASCII = /[\u0080-\uffff]/;

class UnsplitTerm implements SoughtTerm {
  readonly lookups: readonly Lookup[];
  readonly #accepts: (word: string) => boolean;
  /** Finds the term in ASCII text without splitting it. */
  readonly #inAscii: RegExp | undefined;

  constructor({ term, isPrefix }: WordScan) {
    const sought = QLEVER_RULE.normalize(term);
    const key = recordKey(sought);
    this.lookups = [{ keys: [key], isPrefix }];
    this.#accepts = (word) => (isPrefix ? recordKey(word).startsWith(key) : word === sought);
    const rest = isPrefix ? '[a-z0-9]*' : '(?![a-z0-9])';
    if (/^[a-z0-9]+$/.test(sought)) this.#inAscii = new RegExp(`(?<![a-z0-9])${sought}${rest}`, 'g');
  }

  matchesIn({ value }: TaggedText): Match[] {
    if (this.#inAscii && !NOT_ASCII.test(value)) return counted(value.toLowerCase().match(this.#inAscii) ?? []);
    return counted(QLEVER_RULE.words(value).filter(this.#accepts));
  }
}

interface Word {
  readonly word: string;
  readonly stems: string[];
}

interface PlacedWord extends Word {
  readonly start: number;
  readonly end: number;
}

/** The analyzer may see several words in a term, as in `e-mail` or `大学`. They must then stand in a row. */
class AnalyzedTerm implements SoughtTerm {
  readonly lookups: readonly Lookup[];
  readonly #words: readonly Word[];

  constructor(
    private readonly scan: WordScan,
    private readonly analyzer: Analyzer,
  ) {
    this.#words = wordsOfTerm(scan, analyzer);
    this.lookups = this.#words.map(({ word, stems }, place) => ({
      keys: [recordKey(word), ...stems],
      isPrefix: scan.isPrefix && place === this.#words.length - 1,
    }));
  }

  matchesIn(text: TaggedText): Match[] {
    const words = this.#wordsOfLiteral(text);
    const found: string[] = [];
    for (let first = 0, last = this.#words.length - 1; last < words.length; first++, last++) {
      if (!this.#words.every((_, place) => this.#accepts(place, words[first + place]))) continue;
      if (!this.scan.isPrefix) found.push(this.scan.term);
      else if (first === last) found.push(words[first].word);
      else found.push(this.analyzer.normalize(text.value.slice(words[first].start, words[last].end)));
    }
    return counted(found);
  }

  #accepts(place: number, { word, stems }: Word): boolean {
    const [sought, { keys, isPrefix }] = [this.#words[place], this.lookups[place]];
    if (isPrefix) return recordKey(word).startsWith(keys[0]);
    return word === sought.word || stems.some((stem) => sought.stems.includes(stem));
  }

  #wordsOfLiteral(text: TaggedText): PlacedWord[] {
    const words = new Map<number, PlacedWord>();
    this.analyzer.scan(text, (word, position, start, end) => words.set(position, { word, stems: [], start, end }));
    if (!this.scan.isPrefix) {
      this.analyzer.stemming?.scanKeys(text, (stem, position) => words.get(position)?.stems.push(stem));
    }
    return [...words.values()];
  }
}

/** At least one. A prefix has no stems, and a whole word has those of every language. */
function wordsOfTerm({ term, isPrefix }: WordScan, analyzer: Analyzer): Word[] {
  const normalized = analyzer.normalize(term);
  const words = wordsOf(analyzer, normalized);
  if (words.length === 0) return [{ word: normalized, stems: [] }];
  if (isPrefix || !analyzer.stemming) return words.map((word) => ({ word, stems: [] }));

  // Stemmers need the accents that normalizing has taken. It may also have taken an elided article from the front.
  const written: string[] = [];
  scanWritten({ value: term, language: '' }, (word) => written.push(word));
  const languages = analyzer.stemming.languages();
  return words.map((word, place) => {
    const spelling = written.at(place - words.length);
    const accented = spelling !== undefined && analyzer.normalize(spelling) === word ? spelling : word;
    return { word, stems: languages.flatMap((language) => language.keysOf(accented)) };
  });
}

function counted(words: readonly string[]): Match[] {
  if (words.length === 1) return [{ value: words[0], score: 1 }];
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].map(([value, score]) => ({ value, score }));
}
