import type { Literal } from '../../../../rdf/terms.js';
import { RowsBuilder, Uint32List } from '../../../../storage/rows/rows-builder.js';
import { normalizedLiteral } from '../../analysis/keys.js';
import { isRecord, recordKey } from '../../analysis/record-words.js';
import type { EngineSettings } from '../../text-engine.js';
import { SKETCH_COLUMNS } from '../index-trees.js';
import { sketchOf } from '../read/whole-literals.js';
import { WordTable } from './word-table.js';

/** The words of many literals, in flat lists. Literals and words are numbered from 0 as they arrive. */
export class AnalyzedLiterals {
  readonly wordTable = new WordTable();
  /** Literal n has the tokens from `tokenStarts[n]` up to `tokenStarts[n + 1]`. */
  readonly tokenStarts = new Uint32List();
  readonly tokenWords = new Uint32List();
  readonly tokenPositions = new Uint32List();
  /** For each literal, how many positions it has. */
  readonly lengths = new Uint32List();
  /** For each literal, how many statements have it. */
  readonly uses = new Uint32List();
  /** A row for each literal. */
  readonly sketches = new RowsBuilder({ keyColumns: SKETCH_COLUMNS });
  /** Rows of (word number, literal id, statements). */
  readonly extraKeys = [new Uint32List(), new Uint32List(), new Uint32List()];
  /** For each word, the id of the last literal with extra keys that was filed under it. */
  readonly #lastFiledUnder = new Uint32List();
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
    this.sketches.push(sketchOf(normalizedLiteral(literal.value, analyzer)));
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
    this.tokenWords.push(this.wordTable.numberOf(word));
    this.tokenPositions.push(position);
  };

  #addExtraKeys(id: number, literal: Literal, uses: number): void {
    const filedUnder = this.#lastFiledUnder;
    const firstToken = this.tokenStarts.get(this.size);
    while (filedUnder.length < this.wordTable.words.length) filedUnder.push(0);
    for (let token = firstToken; token < this.tokenWords.length; token++)
      filedUnder.set(this.tokenWords.get(token), id);

    for (const word of this.settings.recordRule.words(literal.value)) {
      const number = this.wordTable.numberOf(recordKey(word));
      if (number === filedUnder.length) filedUnder.push(0);
      if (filedUnder.get(number) === id) continue;
      filedUnder.set(number, id);
      this.extraKeys[0].push(number);
      this.extraKeys[1].push(id);
      this.extraKeys[2].push(uses);
    }
  }
}
