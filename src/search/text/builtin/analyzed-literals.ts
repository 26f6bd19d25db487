import type { Literal } from '../../../rdf/terms.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import { literalKey } from '../analysis/keys.js';
import { isRecord, recordKey } from '../analysis/record-words.js';
import type { EngineSettings } from '../text-engine.js';

/** The words of many literals, in flat lists. Literals and words are numbered from 0 as they arrive. */
export class AnalyzedLiterals {
  readonly wordNumbers = new Map<string, number>();
  /** Literal n has the tokens from `tokenStarts[n]` up to `tokenStarts[n + 1]`. */
  readonly tokenStarts = new Uint32List();
  readonly tokenWords = new Uint32List();
  readonly tokenPositions = new Uint32List();
  /** For each literal, how many positions it has. */
  readonly lengths = new Uint32List();
  /** For each literal, how many statements have it. */
  readonly uses = new Uint32List();
  /** Rows of (word number, literal id, statements). */
  readonly extraKeys = [new Uint32List(), new Uint32List(), new Uint32List()];
  /** For each word, the last literal that had it. */
  readonly #lastSeenIn = new Uint32List();
  #length = 0;

  constructor(private readonly settings: EngineSettings) {
    this.tokenStarts.push(0);
  }

  get size(): number {
    return this.lengths.length;
  }

  add(id: number, literal: Literal, uses: number): void {
    const { analyzer } = this.settings;
    this.#length = 0;
    analyzer.scan(literal, this.#addToken);
    analyzer.stemming?.scanKeys(literal, this.#addKey);
    this.#addKey(literalKey(literal.value, analyzer), 0);
    if (isRecord(literal) && !analyzer.coversRecordKeys(literal.value)) this.#addExtraKeys(id, literal, uses);
    this.tokenStarts.push(this.tokenWords.length);
    this.lengths.push(this.#length);
    this.uses.push(uses);
  }

  readonly #addToken = (word: string, position: number): void => {
    this.#addKey(word, position);
    this.#length = position + 1;
  };

  /** Has a posting as a word does, but adds nothing to the literal's length. */
  readonly #addKey = (word: string, position: number): void => {
    const number = this.wordNumbers.get(word) ?? this.#addWord(word);
    this.#lastSeenIn.set(number, this.size);
    this.tokenWords.push(number);
    this.tokenPositions.push(position);
  };

  #addExtraKeys(id: number, literal: Literal, uses: number): void {
    for (const word of this.settings.recordRule.words(literal.value)) {
      const key = recordKey(word);
      const known = this.wordNumbers.get(key);
      if (known !== undefined && this.#lastSeenIn.get(known) === this.size) continue;
      const number = known ?? this.#addWord(key);
      this.#lastSeenIn.set(number, this.size);
      this.extraKeys[0].push(number);
      this.extraKeys[1].push(id);
      this.extraKeys[2].push(uses);
    }
  }

  #addWord(word: string): number {
    const number = this.wordNumbers.size;
    this.wordNumbers.set(word, number);
    this.#lastSeenIn.push(this.size);
    return number;
  }
}
