import { coveredShare } from '../analysis/keys.js';
import { predicateIdsOfField } from '../engine-rules.js';
import type { EngineSettings, SearchContext } from '../text-engine.js';
import { type FlexTrees, type Label, storedTextAt } from './flex-trees.js';
import type { LabelMemory } from './label-memory.js';
import { isKey, type Piece, positionsOf } from './pieces.js';

const WHOLE_WORD = 3;
const START_OF_WORD = 2;
const INSIDE_WORD = 1;

/** By literal. */
type Scores = Map<number, number>;

export interface FoundStatement {
  readonly subject: number;
  readonly graph: number;
  readonly predicate: number;
  readonly literal: number;
  readonly score: number;
}

/** Finds and scores the statements of one snapshot that have a piece of text in one of their words. */
export class PieceFinder {
  readonly #found = new Map<string, readonly FoundStatement[]>();

  constructor(
    private readonly trees: FlexTrees,
    private readonly memory: LabelMemory,
    private readonly settings: EngineSettings,
    private readonly context: SearchContext,
  ) {}

  async statementsWith(piece: Piece): Promise<readonly FoundStatement[]> {
    const { texts, isPrefix, field } = piece;
    const name = JSON.stringify([texts, isPrefix && isKey(texts[0])]);
    const statements = this.#found.get(name) ?? (await this.#statementsOf(await this.#scorePiece(piece)));
    this.#found.set(name, statements);
    if (field === undefined) return statements;
    const predicates = await predicateIdsOfField(field, this.settings, this.context.snapshot);
    return statements.filter(({ predicate }) => predicates.includes(predicate));
  }

  /** Each scores 1. */
  async everyStatement(): Promise<FoundStatement[]> {
    const statements: FoundStatement[] = [];
    for await (const { size, columns } of this.trees.statements.scan()) {
      await this.context.deadline.pause();
      for (let row = 0; row < size; row++) statements.push(statementAt(columns, row, 1));
    }
    return statements;
  }

  async #scorePiece(piece: Piece): Promise<Scores> {
    const scoreText = (text: string) => (isKey(text) ? this.#scoreKey(text, piece.isPrefix) : this.#scoreInside(text));
    const scores = await scoreText(piece.texts[0]);
    if (piece.texts.length === 1) return scores;

    for (const text of piece.texts.slice(1)) {
      const more = await scoreText(text);
      for (const [literal, score] of scores) {
        const added = more.get(literal);
        if (added === undefined) scores.delete(literal);
        else scores.set(literal, score + added);
      }
    }
    const literals = Uint32Array.from(scores.keys());
    for (const [row, term] of (await this.context.snapshot.dictionary.termsOf(literals)).entries()) {
      await this.context.deadline.pause();
      const isInARow = term?.termType === 'Literal' && positionsOf(piece, term, this.settings.analyzer).length > 0;
      if (!isInARow) scores.delete(literals[row]);
    }
    return scores;
  }

  /** Ascending. */
  async literalsWithKey(key: string): Promise<Uint32Array> {
    return Uint32Array.from((await this.#scoreKey(key, false)).keys());
  }

  /** A stem counts as the start of a word. The start of a key scores up to 1, which the bonus for equal literals relies on. */
  async #scoreKey(key: string, isPrefix: boolean): Promise<Scores> {
    const scores: Scores = new Map();
    const cursor = this.trees.keys.cursor();
    for (await cursor.seek({ text: key, ids: [] }); !cursor.done; await cursor.advanceTo(cursor.rows.size)) {
      await this.context.deadline.pause();
      const { columns, texts = [] } = cursor.rows;
      for (let row = cursor.index; row < texts.length; row++) {
        if (isPrefix ? !texts[row].startsWith(key) : texts[row] !== key) return scores;
        scores.set(columns[0][row], isPrefix ? coveredShare(key, texts[row]) : START_OF_WORD + 1 / columns[1][row]);
      }
    }
    return scores;
  }

  async #scoreInside(piece: string): Promise<Scores> {
    const { deadline } = this.context;
    const scores: Scores = new Map();
    const visit = (word: string, label: Label) => {
      scores.set(label.literal, Math.max(scores.get(label.literal) ?? 0, scoreOf(piece, word, label)));
    };
    await this.memory.lookUp(this.trees.labels, piece, deadline, visit);
    const asStored = JSON.stringify(piece).slice(1, -1);
    for await (const rows of this.trees.longTexts.scan()) {
      await deadline.pause();
      for (let row = 0; row < rows.size; row++) {
        if (!rows.texts?.[row].includes(asStored)) continue;
        const text = storedTextAt(rows, row);
        for (const word of text.words) if (word.includes(piece)) visit(word, text);
      }
    }
    return scores;
  }

  async #statementsOf(scores: Scores): Promise<FoundStatement[]> {
    const statements: FoundStatement[] = [];
    const cursor = this.trees.statements.cursor();
    for (const [literal, score] of [...scores].sort(([left], [right]) => left - right)) {
      const key = { ids: [literal] };
      await this.context.deadline.pause();
      for (await cursor.seek(key); cursor.isAt(key);) {
        const end = cursor.endOf(key);
        for (let row = cursor.index; row < end; row++) statements.push(statementAt(cursor.rows.columns, row, score));
        await cursor.advanceTo(end);
      }
    }
    return statements;
  }
}

/** The place in the word gives the whole points. The share of the literal that the piece covers adds up to one more. */
function scoreOf(piece: string, word: string, { length }: Label): number {
  const share = Math.min(1, piece.length / Math.max(1, length));
  if (word === piece) return WHOLE_WORD + share;
  return (word.startsWith(piece) ? START_OF_WORD : INSIDE_WORD) + share;
}

function statementAt(columns: readonly Uint32Array[], row: number, score: number): FoundStatement {
  return {
    literal: columns[0][row],
    subject: columns[1][row],
    graph: columns[2][row],
    predicate: columns[3][row],
    score,
  };
}
