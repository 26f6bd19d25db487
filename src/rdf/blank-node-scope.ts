import { type BlankNode, blankNode } from './terms.js';

const DIGITS = 36;
/** How the labels of every scope start. */
const SCOPE_PREFIX = /^b(?!0{14})[\da-z]{14}(?=[_nx])/;
/** Not every syntax can write these in a label. */
const UNUSUAL_CHARACTER = /[^\w-]/;

/** The blank nodes of one file or one request. No other scope, in any process, has the same ones. */
export class BlankNodeScope {
  #drawnPrefix: string | undefined;
  #count = 0;
  #lastMove = { from: '', to: '' };

  /** Drawn on first use: every query has a scope, and few make a blank node. */
  get #prefix(): string {
    return (this.#drawnPrefix ??= randomPrefix());
  }

  /** The same node for the same label. One from a dump keeps its length, so that dumping and loading never grows it. */
  labelled(label: string): BlankNode {
    if (UNUSUAL_CHARACTER.test(label)) return blankNode(`${this.#prefix}x${label.replace(/\W/g, spellOut)}`);
    const from = SCOPE_PREFIX.exec(label)?.[0];
    if (from === undefined) return blankNode(`${this.#prefix}_${label}`);
    if (from !== this.#lastMove.from) this.#lastMove = { from, to: addPrefixes(from, this.#prefix) };
    return blankNode(this.#lastMove.to + label.slice(from.length));
  }

  fresh(): BlankNode {
    return blankNode(`${this.#prefix}n${(this.#count++).toString(DIGITS)}`);
  }
}

function spellOut(character: string): string {
  return `-${character.charCodeAt(0).toString(16)}-`;
}

function randomPrefix(): string {
  const words = crypto.getRandomValues(new Uint32Array(2));
  return `b${Array.from(words, (word) => word.toString(DIGITS).padStart(7, '0')).join('')}`;
}

/** Digit by digit. The sum is as random as `own`, and differs from it and from its sum with any other prefix. */
function addPrefixes(other: string, own: string): string {
  let sum = 'b';
  for (let place = 1; place < own.length; place++) {
    sum += ((parseInt(other[place], DIGITS) + parseInt(own[place], DIGITS)) % DIGITS).toString(DIGITS);
  }
  return sum;
}
