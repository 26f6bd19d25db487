import { Uint32List } from '../../../storage/rows/rows-builder.js';

/** The outcomes of a test. */
export const FAILS = 0;
export const PASSES = 1;
export const ERROR = 2;

const SLOTS = 2 ** 16;
/** The table is too large to make for a small query. */
const FEWEST_ROWS = 4096;

/** A positive state is the place of the slot's id, from 1, among those being tested. A negative one is `~outcome`. */
const EMPTY = 0;

/**
 * Remembers the outcomes of a test on ids. An id's low bits choose its slot, where it replaces any other. So unlike a
 * `TupleMemo` it never grows, and costs little even if no id repeats.
 */
export class IdTestMemo {
  /** A slot is two cells: an id and its state. */
  #slots: Int32Array | undefined;
  #rowsSeen = 0;

  /** `test` gives the outcomes of the ids that are not known. */
  async outcomesOf(ids: Uint32Array, test: (unknown: Uint32Array) => Promise<Uint8Array>): Promise<Uint8Array> {
    this.#rowsSeen += ids.length;
    if (this.#rowsSeen < FEWEST_ROWS) return test(ids);
    const slots = (this.#slots ??= new Int32Array(2 * SLOTS));
    const { states, unknown } = lookUp(slots, ids);
    const tested = unknown.length > 0 ? await test(unknown) : new Uint8Array(0);
    remember(slots, unknown, tested);
    return unknown.length === ids.length ? tested : outcomesOfStates(states, tested);
  }
}

function slotOf(id: number): number {
  return 2 * (id & (SLOTS - 1));
}

function lookUp(slots: Int32Array, ids: Uint32Array): { states: Int32Array; unknown: Uint32Array } {
  const states = new Int32Array(ids.length);
  const unknown = new Uint32List(ids.length);
  for (let row = 0; row < ids.length; row++) {
    const slot = slotOf(ids[row]);
    if (slots[slot] !== (ids[row] | 0) || slots[slot + 1] === EMPTY) {
      unknown.push(ids[row]);
      slots[slot] = ids[row];
      slots[slot + 1] = unknown.length;
    }
    states[row] = slots[slot + 1];
  }
  return { states, unknown: unknown.toArray() };
}

/** Of the ids that share a slot, the last holds it, and is also the last to write its state. */
function remember(slots: Int32Array, ids: Uint32Array, outcomes: Uint8Array): void {
  for (let index = 0; index < ids.length; index++) slots[slotOf(ids[index]) + 1] = ~outcomes[index];
}

function outcomesOfStates(states: Int32Array, tested: Uint8Array): Uint8Array {
  const outcomes = new Uint8Array(states.length);
  for (let row = 0; row < states.length; row++)
    outcomes[row] = states[row] > 0 ? tested[states[row] - 1] : ~states[row];
  return outcomes;
}
