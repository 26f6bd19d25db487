import type { Deadline } from '../../../../base/deadline.js';
import { rowsOf } from '../../../../storage/rows/rows.js';
import { sortedPositions } from '../../../../storage/rows/sort-rows.js';
import { hashText } from '../../analysis/keys.js';
import { isTimeToPoll } from '../polling.js';
import { headOf } from '../text-head.js';

/** Numbers distinct words from 0 up, in order of arrival. A `Map` takes several times as long for a freshly cut string. */
export class WordTable {
  readonly words: string[] = [];
  /** Open addressing. A slot is two cells: a word's number plus one, or 0, and its hash. */
  #slots = new Int32Array(16);

  numberOf(word: string): number {
    const hash = hashText(word);
    const slots = this.#slots;
    let slot = firstSlot(hash, slots);
    for (; slots[slot] !== 0; slot = nextSlot(slot, slots)) {
      if (slots[slot + 1] === hash && this.words[slots[slot] - 1] === word) return slots[slot] - 1;
    }
    slots[slot] = this.words.push(word);
    slots[slot + 1] = hash;
    if (4 * this.words.length > slots.length) this.#grow();
    return this.words.length - 1;
  }

  /** The numbers, in the order of their words. Only words with the same head are compared. */
  sortedNumbers(deadline?: Deadline): Uint32Array {
    const { words } = this;
    const [highs, lows] = [new Uint32Array(words.length), new Uint32Array(words.length)];
    words.forEach((word, number) => {
      if (isTimeToPoll(number)) deadline?.check();
      const { high, low } = headOf(word);
      highs[number] = high;
      lows[number] = low;
    });
    const order = sortedPositions({ keyColumns: 2 }, rowsOf([highs, lows]), () => deadline?.check());
    let comparisons = 0;
    const compare = (left: number, right: number) => {
      if (isTimeToPoll(++comparisons)) deadline?.check();
      return words[left] < words[right] ? -1 : 1;
    };
    for (let start = 0, end = 1; start < order.length; start = end++) {
      const first = order[start];
      while (end < order.length && highs[order[end]] === highs[first] && lows[order[end]] === lows[first]) end++;
      if (end - start > 1) order.subarray(start, end).sort(compare);
    }
    return order;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(4 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = firstSlot(old[from + 1], slots);
      while (slots[slot] !== 0) slot = nextSlot(slot, slots);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.#slots = slots;
  }
}

function firstSlot(hash: number, slots: Int32Array): number {
  return ((hash ^ (hash >>> 15)) << 1) & (slots.length - 1);
}

function nextSlot(slot: number, slots: Int32Array): number {
  return (slot + 2) & (slots.length - 1);
}
