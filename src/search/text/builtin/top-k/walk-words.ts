/**
 * Top-k search for plain words, a subject at a time. One word leads and the others are looked up, for as long as the
 * subject may still beat the best so far. No lists of matches are made, and each hit raises the floor at once.
 */
import type { Pending } from '../../../../base/maybe-promise.js';
import type { Matches } from '../../matches.js';
import type { StatementSearchOptions } from '../../text-engine.js';
import type { IndexReader } from '../read/index-reader.js';
import { dampingRuleOf } from '../score/bm25.js';
import { sumOf } from '../score/match-clauses.js';
import type { PlainWords, WeightedWord } from '../score/plain-words.js';
import { BestDocuments } from './best-documents.js';
import { PAST_LAST_SUBJECT } from './subject-cursor.js';
import { SubjectScorer } from './subject-scorer.js';
import { WordCursor } from './word-cursor.js';

/** An OR takes a walk for each word, in which all the others are looked up. */
const MOST_WORDS = 12;
/** Each hit is put in its place among the best. */
const MOST_HITS = 200;

const weightOf = ({ weight }: { readonly weight: number }) => weight;

export function suitsWalk({ required, optional }: PlainWords, { subjects, limit }: StatementSearchOptions): boolean {
  return !subjects && limit <= MOST_HITS && required.length + optional.length <= MOST_WORDS;
}

export async function walkWords(
  reader: IndexReader,
  plain: PlainWords,
  options: StatementSearchOptions,
): Promise<Matches> {
  const best = new BestDocuments(reader.keyWidth, options);
  const optional = plain.optional.toSorted((left, right) => right.weight - left.weight);
  if (plain.required.length > 0) {
    await new Walk(reader, { ...plain, optional }, [], best).run();
    return best.toMatches();
  }
  // A subject is found by the strongest word that it has. The rare words set a floor that the common ones seldom reach.
  for (let place = 0; place < optional.length; place++) {
    const left = optional.slice(place);
    if (sumOf(left, weightOf) < best.floor) break;
    await new Walk(reader, { ...plain, optional: left }, optional.slice(0, place), best).run();
    best.startOver();
  }
  return best.toMatches();
}

/** Led by the rarest required word, or else by the first optional one. Subjects with a `barred` word are passed over. */
class Walk {
  /** The required words, and then the optional ones, as they were given. */
  readonly #words: readonly WordCursor[];
  /** The same, in the order in which they are looked up. */
  readonly #inTurn: readonly WordCursor[];
  readonly #barred: readonly WordCursor[];
  readonly #requiredCount: number;
  readonly #isPhrase: boolean;
  /** For each word in turn, the most that the later ones add. */
  readonly #laterWeights: readonly number[];
  readonly #scorer: SubjectScorer;
  /** All subjects before this one are settled. */
  #next = 0;

  constructor(
    reader: IndexReader,
    { field, required, optional, isPhrase }: PlainWords,
    barred: readonly WeightedWord[],
    private readonly best: BestDocuments,
  ) {
    const rule = dampingRuleOf(field);
    const open = (word: WeightedWord) => new WordCursor(reader, word, rule);
    const words = [...required, ...optional].map(open);
    const rarestFirst = required
      .map((_, place) => place)
      .sort((left, right) => required[left].documents - required[right].documents);
    const inTurn = words.map((word, place) => (place < required.length ? words[rarestFirst[place]] : word));
    this.#words = words;
    this.#inTurn = inTurn;
    this.#barred = barred.map(open);
    this.#requiredCount = required.length;
    this.#isPhrase = isPhrase;
    this.#laterWeights = inTurn.map((_, place) => (isPhrase ? 0 : sumOf(inTurn.slice(place + 1), weightOf)));
    this.#scorer = new SubjectScorer(reader, field, rule, best);
  }

  async run(): Promise<void> {
    for (let pending = this.#goOn(); pending; pending = this.#goOn()) await pending;
  }

  /** Returns at the end, or when a cursor has to wait. It then takes up the same subject again. */
  #goOn(): Pending {
    const lead = this.#inTurn[0];
    while (this.#next < PAST_LAST_SUBJECT) {
      const pending = lead.skipTo(this.#next);
      if (pending) return pending;
      if (lead.subject === PAST_LAST_SUBJECT) break;
      if (this.best.floor > 0) this.#passHopeless(lead);
      this.#next = lead.subject;
      const waiting = this.#settle(lead.subject);
      if (waiting) return waiting;
    }
    return undefined;
  }

  /** As far as the other words have their postings in view, these tell how much they can help the lead. */
  #passHopeless(lead: WordCursor): void {
    let { floor } = this.best;
    let last = lead.lastOfStretch;
    for (let place = 1; place < this.#inTurn.length && !this.#isPhrase; place++) {
      const word = this.#inTurn[place];
      const isInView = word.lastOfStretch >= lead.subject;
      floor -= isInView ? word.ceilingOfStretch() : word.weight;
      if (isInView) last = Math.min(last, word.lastOfStretch);
    }
    if (floor > 0) lead.passHopeless(floor, last);
  }

  /** Moves `#next` past the subject, unless it has to wait. */
  #settle(subject: number): Pending {
    const words = this.#inTurn;
    const { floor } = this.best;
    let ceiling = 0;
    for (let place = 0; place < words.length; place++) {
      const word = words[place];
      const pending = word.skipTo(subject);
      if (pending) return pending;
      // A phrase occurs no more often than any of its words.
      if (word.subject === subject) ceiling = word.ceiling() + (this.#isPhrase ? 0 : ceiling);
      else if (place < this.#requiredCount) return this.#resumeAt(word.subject);
      if (ceiling + this.#laterWeights[place] < floor) return this.#resumeAt(subject + 1);
    }
    return this.#score(subject);
  }

  #score(subject: number): Pending {
    for (const word of this.#barred) {
      const pending = word.skipTo(subject);
      if (pending) return pending;
      if (word.subject === subject) return this.#resumeAt(subject + 1);
    }
    for (const lengths of this.#scorer.lengths) {
      const pending = lengths.skipTo(subject);
      if (pending) return pending;
    }
    if (this.#isPhrase) this.#scorer.scorePhrase(subject, this.#words);
    else this.#scorer.scoreWords(subject, this.#words, this.#requiredCount);
    return this.#resumeAt(subject + 1);
  }

  #resumeAt(subject: number): Pending {
    this.#next = subject;
    return undefined;
  }
}
