/** BM25 as Lucene 8 computes it, but with exact lengths. A word never scores more than its rarity. */
import type { Rows } from '../../../storage/rows.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import type { Hits } from '../text-engine.js';
import { type Field, type IndexReader, isInField } from './index-reader.js';
import { GRAPH, PREDICATE, SUBJECT } from './index-trees.js';

/** k1: how slowly repeats of a word stop counting. */
const SATURATION = 1.2;
/** b: how much a long field counts against a match. */
const LENGTH_WEIGHT = 0.75;

/** The inverse document frequency. */
export function rarity(documentsWithWord: number, field: Field): number {
  return Math.log(1 + (field.documents - documentsWithWord + 0.5) / (documentsWithWord + 0.5));
}

/** Counts the occurrences of a word or a phrase in one field, document by document, and scores them. */
export class Occurrences {
  readonly #subjects = new Uint32List();
  readonly #graphs = new Uint32List();
  readonly #frequencies: number[] = [];

  constructor(private readonly field: Field) {}

  /** Postings must come in order. Those of other fields are passed over. */
  add({ columns }: Rows, row: number, amount: number): void {
    if (!isInField(this.field, columns[PREDICATE][row])) return;
    const subject = columns[SUBJECT][row];
    const graph = columns[GRAPH][row];
    const last = this.#frequencies.length - 1;
    if (last >= 0 && this.#subjects.get(last) === subject && this.#graphs.get(last) === graph) {
      this.#frequencies[last] += amount;
    } else {
      this.#subjects.push(subject);
      this.#graphs.push(graph);
      this.#frequencies.push(amount);
    }
  }

  async score(weight: number, reader: IndexReader): Promise<Hits> {
    const scores = new Float64Array(this.#frequencies);
    const hits = { size: scores.length, subjects: this.#subjects.toArray(), graphs: this.#graphs.toArray(), scores };
    const lengths = await reader.lengths(hits, this.field);
    for (let row = 0; row < scores.length; row++) {
      const damping = SATURATION * (1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * lengths[row]) / this.field.averageLength);
      scores[row] = (weight * scores[row]) / (scores[row] + damping);
    }
    return hits;
  }
}
