/**
 * Counts insertions, deletions, replacements and swaps of neighbours between one word and many others. Row n of its
 * table depends only on the other word's first n characters, so words that come sorted share most of the work.
 */
export class EditDistance {
  readonly #sought: number[];
  readonly #rows: Int32Array[];
  /** The code points that the rows after the first were filled for. */
  readonly #filledFor: number[] = [];
  #filled = 0;
  /** No word that starts so is close enough. */
  #hopelessPrefix: string | undefined;

  constructor(
    sought: string,
    private readonly most: number,
  ) {
    this.#sought = Array.from(sought, (character) => character.codePointAt(0) ?? 0);
    this.#rows = [new Int32Array(this.#sought.length + 1).map((_, column) => column)];
  }

  /** Any distance above `most` is given as Infinity. */
  to(word: string): number {
    if (this.#hopelessPrefix !== undefined && word.startsWith(this.#hopelessPrefix)) return Infinity;
    let length = 0;
    for (let offset = 0; offset < word.length;) {
      const codePoint = word.codePointAt(offset) ?? 0;
      offset += codePoint > 0xffff ? 2 : 1;
      const isShared = length < this.#filled && this.#filledFor[length] === codePoint;
      length++;
      if (isShared || this.#fillRow(length, codePoint) <= this.most) continue;
      this.#hopelessPrefix = word.slice(0, offset);
      return Infinity;
    }
    const distance = this.#rows[length][this.#sought.length];
    return distance <= this.most ? distance : Infinity;
  }

  /** Returns the least cost in the row. */
  #fillRow(row: number, codePoint: number): number {
    const sought = this.#sought;
    const last = this.#rows[row - 1];
    const current = (this.#rows[row] ??= new Int32Array(last.length));
    this.#filledFor[row - 1] = codePoint;
    this.#filled = row;
    let least = (current[0] = row);
    for (let column = 1; column <= sought.length; column++) {
      const replacement = last[column - 1] + (sought[column - 1] === codePoint ? 0 : 1);
      let cost = Math.min(replacement, last[column] + 1, current[column - 1] + 1);
      const isSwap =
        row > 1 && column > 1 && codePoint === sought[column - 2] && this.#filledFor[row - 2] === sought[column - 1];
      if (isSwap) cost = Math.min(cost, this.#rows[row - 2][column - 2] + 1);
      current[column] = cost;
      least = Math.min(least, cost);
    }
    return least;
  }
}
