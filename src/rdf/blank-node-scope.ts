import { type BlankNode, blankNode } from './terms.js';

/** The blank nodes of one file or one request. No other scope, in any process, has the same ones. */
export class BlankNodeScope {
  readonly #prefix = randomPrefix();
  #count = 0;

  /** The same node for the same label. */
  labelled(label: string): BlankNode {
    return blankNode(`${this.#prefix}_${label}`);
  }

  fresh(): BlankNode {
    return blankNode(`${this.#prefix}n${(this.#count++).toString(36)}`);
  }
}

function randomPrefix(): string {
  const words = crypto.getRandomValues(new Uint32Array(2));
  return `b${Array.from(words, (word) => word.toString(36).padStart(7, '0')).join('')}`;
}
