import { Uint32List } from '../../storage/rows-builder.js';

const SLOTS = 2 ** 16;

/** The states of a slot. A positive one is the place of its id, from 1, among those being tested. */
const EMPTY = 0;
const FAILS = -1;
const PASSES = -2;

/**
 * Remembers which ids pass a test. An id's low bits choose its slot, where it replaces any other. So unlike a
 * `TupleMemo` it never grows, and costs little even if no id repeats.
 */
export class IdTestMemo {
  readonly #ids = new Uint32Array(SLOTS);
  readonly #states = new Int32Array(SLOTS);

  /** The positions of the ids that pass. `test` gives the same for those that are not known. */
  async passingRows(ids: Uint32Array, test: (unknown: Uint32Array) => Promise<Uint32Array>): Promise<Uint32Array> {
    const { states, unknown } = this.#lookUp(ids);
    const outcomes = new Int32Array(unknown.length).fill(FAILS);
    if (unknown.length > 0) {
      for (const position of await test(unknown)) outcomes[position] = PASSES;
    }
    this.#remember(unknown, outcomes);
    return rowsThatPass(states, outcomes);
  }

  #lookUp(ids: Uint32Array): { states: Int32Array; unknown: Uint32Array } {
    const states = new Int32Array(ids.length);
    const unknown = new Uint32List(ids.length);
    for (let row = 0; row < ids.length; row++) {
      const slot = ids[row] & (SLOTS - 1);
      if (this.#ids[slot] !== ids[row] || this.#states[slot] === EMPTY) {
        unknown.push(ids[row]);
        this.#ids[slot] = ids[row];
        this.#states[slot] = unknown.length;
      }
      states[row] = this.#states[slot];
    }
    return { states, unknown: unknown.toArray() };
  }

  /** Of the ids that share a slot, the last holds it, and is also the last to write its state. */
  #remember(ids: Uint32Array, outcomes: Int32Array): void {
    for (let index = 0; index < ids.length; index++) this.#states[ids[index] & (SLOTS - 1)] = outcomes[index];
  }
}

function rowsThatPass(states: Int32Array, outcomes: Int32Array): Uint32Array {
  const positions = new Uint32Array(states.length);
  let count = 0;
  for (let row = 0; row < states.length; row++) {
    const state = states[row];
    if ((state > 0 ? outcomes[state - 1] : state) === PASSES) positions[count++] = row;
  }
  return positions.subarray(0, count);
}
