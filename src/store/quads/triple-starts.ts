import type { Rows } from '../../storage/rows/rows.js';

/** Tells, of the rows of a quad order taken in turn, which is the first copy of its triple. */
export class TripleStarts {
  #first = 0;
  #second = 0;
  #third = 0;

  isAt(columns: Rows['columns'], row: number): boolean {
    const [first, second, third] = [columns[0][row], columns[1][row], columns[2][row]];
    if (third === this.#third && second === this.#second && first === this.#first) return false;
    this.#first = first;
    this.#second = second;
    this.#third = third;
    return true;
  }
}
