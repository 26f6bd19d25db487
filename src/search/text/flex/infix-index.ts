import type { Index } from 'flexsearch';

/**
 * FlexSearch's `full` tokenizer files a word under every part of it, which is quadratic in the word's length. Its
 * `forward` tokenizer over windows of this many characters files only the parts up to that length.
 */
const WINDOW = 3;

/** Finds the words that contain a piece of text. Words can only be added. */
export class InfixIndex {
  readonly #words: string[] = [];

  private constructor(private readonly index: Index) {}

  static async create(): Promise<InfixIndex> {
    const flexsearch = await import('flexsearch');
    return new InfixIndex(new flexsearch.Index({ tokenize: 'forward', resolution: 1, encode: windowsOf }));
  }

  get size(): number {
    return this.#words.length;
  }

  add(word: string): void {
    this.index.add(this.#words.push(word) - 1, word);
  }

  wordsContaining(piece: string): string[] {
    if (piece === '') return [...this.#words];
    // A word may have all the windows of the piece, but in another order.
    const candidates = this.index.search(piece, { limit: this.size + 1 });
    return candidates.map((number) => this.#words[Number(number)]).filter((word) => word.includes(piece));
  }
}

/** "zoll" gives "zol", "oll", "ll" and "l". */
function windowsOf(text: string): string[] {
  return [...new Set(Array.from({ length: text.length }, (_, start) => text.slice(start, start + WINDOW)))];
}
