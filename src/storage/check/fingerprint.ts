/** Compares sets of rows that are too large for memory and come in different orders. */
import type { Pending } from '../../base/maybe-promise.js';
import type { Rows } from '../rows/rows.js';
import type { Tree } from '../tree/tree.js';

export type RowsMapping = (rows: Rows) => Rows;

/** The number of rows, and two sums of 32-bit hashes of them. */
export class Fingerprint {
  size = 0;
  #first = 0;
  #second = 0;

  static async of(tree: Tree, pause: () => Pending, map: RowsMapping = (rows) => rows): Promise<Fingerprint> {
    const fingerprint = new Fingerprint();
    for await (const rows of tree.scan()) {
      fingerprint.#add(map(rows));
      await pause();
    }
    return fingerprint;
  }

  /** Completes a sentence about these rows, unless they are the same as the others. */
  differenceFrom(other: Fingerprint, otherName: string): string | undefined {
    if (this.size !== other.size) return `has ${this.size} rows, but should have ${other.size} by ${otherName}`;
    if (this.#first === other.#first && this.#second === other.#second) return undefined;
    return `has the right number of rows by ${otherName}, but not the same ones`;
  }

  #add(rows: Rows): void {
    this.size += rows.size;
    this.#first = (this.#first + sumOfHashes(rows, 0x9e3779b1)) | 0;
    this.#second = (this.#second + sumOfHashes(rows, 0x85ebca6b)) | 0;
  }
}

function sumOfHashes({ size, columns, texts }: Rows, multiplier: number): number {
  let sum = 0;
  for (let row = 0; row < size; row++) {
    let hash = multiplier | 0;
    for (const column of columns) hash = mix(hash ^ column[row], multiplier);
    const text = texts?.[row] ?? '';
    for (let index = 0; index < text.length; index++) hash = mix(hash ^ text.charCodeAt(index), multiplier);
    sum = (sum + mix(hash, multiplier)) | 0;
  }
  return sum;
}

function mix(value: number, multiplier: number): number {
  const product = Math.imul(value, multiplier);
  return product ^ (product >>> 15);
}
