import type { Rows } from '../../../../storage/rows/rows.js';
import type { Matches } from '../../matches.js';
import type { StatementSearchOptions } from '../../text-engine.js';
import { SUBJECT } from '../index-trees.js';

/** Less than it takes to round to the next single-precision score, and far more than the rounding of a sum. */
export const JUST_ABOVE = 1 + 1e-8;
/** A score that is further below a single-precision one does not round to it. */
const WELL_BELOW = 1 - 1e-7;

interface Document {
  readonly key: readonly number[];
  readonly score: number;
}

/** The best documents so far, best first. Among equal scores the lower key comes first. */
export class BestDocuments {
  /** A document that scores below this cannot get in. */
  floor = 0;
  readonly #documents: Document[] = [];
  #keysAscend = true;

  constructor(
    private readonly keyWidth: number,
    private readonly options: StatementSearchOptions,
  ) {}

  /** Offers the document of a posting. Keys must ascend, until `startOver` is called. */
  offer({ columns }: Rows, row: number, score: number): void {
    if (score < this.floor) return;
    const { limit, accepts } = this.options;
    const key: number[] = [];
    for (let column = 0; column < this.keyWidth; column++) key.push(columns[SUBJECT + column][row]);
    if (accepts && !accepts(key[1], key[2], key[3])) return;

    const documents = this.#documents;
    const document = { key, score: Math.fround(score) };
    let place = documents.length;
    for (; place > 0 && comesBefore(document, documents[place - 1]); place--) documents[place] = documents[place - 1];
    documents[place] = document;
    if (documents.length > limit) documents.pop();
    this.#setFloor();
  }

  /** From now on a document may have a lower key than those before, and so win a tie. */
  startOver(): void {
    this.#keysAscend = false;
    this.#setFloor();
  }

  toMatches(): Matches {
    const size = this.#documents.length;
    const keys: Uint32Array[] = [];
    while (keys.length < this.keyWidth) keys.push(new Uint32Array(size));
    const scores = new Float64Array(size);
    this.#documents.forEach(({ key, score }, row) => {
      for (let column = 0; column < key.length; column++) keys[column][row] = key[column];
      scores[row] = score;
    });
    return { size, keys, scores };
  }

  #setFloor(): void {
    const { limit } = this.options;
    if (this.#documents.length < limit) return;
    this.floor = this.#documents[limit - 1].score * (this.#keysAscend ? JUST_ABOVE : WELL_BELOW);
  }
}

function comesBefore(left: Document, right: Document): boolean {
  if (left.score !== right.score) return left.score > right.score;
  let column = 0;
  while (column < left.key.length - 1 && left.key[column] === right.key[column]) column++;
  return left.key[column] < right.key[column];
}
