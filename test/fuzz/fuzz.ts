/** Seeded mutation fuzzing. `TRIMARAN_SEED` chooses other mutations. */
import { expect } from 'vitest';
import { rounds, seededRandom } from '../support/random.js';

const SEED = Number(process.env.TRIMARAN_SEED ?? 1);

/** What is troublesome in any syntax. */
const HOSTILE = [
  ...'\0\t\r\n "\'\\<>{}()[]&#%@^*?|/:;,.-+=_~$é😀\u00A0\u2028\uFEFF\uFFFF',
  ...String.raw`\u0000 \uD800 \U00110000 \u12 __proto__ constructor toString null -1 0 1e999 4294967296`.split(' '),
  '9'.repeat(30),
];
const PIECES = /[\w@?$:]+|"[^"\n]*"|<[^<>\s]*>|[^]/gu;

/** Works on words and signs, since a change to a whole one gets further into a parser than one to a byte. */
export function textMutator(samples, words = []) {
  const split = samples.map((sample) => sample.match(PIECES));
  const vocabulary = [...new Set([...split.flat(), ...words])];
  return (random) => {
    const pieces = [...random.pick(split)];
    for (let count = 1 + random.below(3); count > 0; count--) {
      const at = random.below(pieces.length + 1);
      const piece = pieces[at] ?? '';
      const cut = random.below(piece.length + 1);
      const alike = vocabulary.filter((word) => word[0] === piece[0]);
      const other = random.pick(split);
      const from = random.below(other.length);
      random.pick([
        () => pieces.splice(at, 1 + random.below(4)),
        () => pieces.splice(at, random.below(2), random.pick(vocabulary)),
        () => pieces.splice(at, 1, random.pick(alike) ?? ''),
        () => pieces.splice(at, 1, random.pick(alike) ?? ''),
        () => pieces.splice(at, random.below(2), random.pick(HOSTILE)),
        () => pieces.splice(at, 1, piece.slice(0, cut) + random.pick(HOSTILE) + piece.slice(cut)),
        () => pieces.splice(at, random.below(6), ...other.slice(from, from + random.below(12))),
        () => pieces.splice(at, 0, ...pieces.slice(at, at + 1 + random.below(8))),
        () => random.chance(0.3) && pieces.splice(at),
      ])();
    }
    return pieces.join('');
  };
}

export function mutateBytes(sample, random) {
  const bytes = [...sample];
  const at = random.below(bytes.length);
  random.pick([
    () => (bytes[at] ^= 1 << random.below(8)),
    () => (bytes[at] = random.pick([0, 0x7f, 0x80, 0xc3, 0xed, 0xf4, 0xff])),
    () => bytes.splice(at, 1 + random.below(8)),
    () => bytes.splice(at, 0, ...random.list(1 + random.below(4), () => random.below(256))),
    () => bytes.splice(at),
    () => bytes.push(...sample.subarray(0, random.pick([at, sample.length]))),
  ])();
  return Buffer.from(bytes);
}

/** Stays JSON, so that it reaches what lies behind the syntax. */
export function jsonMutator(samples, keys, values) {
  const containersIn = (value) =>
    value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(containersIn)] : [];
  const parts = [...samples.flatMap(containersIn), ...keys, ...values, null, true, 1, 1.5, '', [], {}, [[]], [null]];
  return (random) => {
    const document = structuredClone(random.pick(samples));
    for (let count = 1 + random.below(2); count > 0; count--) {
      const container = random.pick(containersIn(document));
      const isNewKey = !Array.isArray(container) && random.chance(0.4);
      const key = isNewKey ? random.pick(keys) : (random.pick(Object.keys(container)) ?? 0);
      const value = random.chance(0.15) ? undefined : structuredClone(random.pick(parts));
      Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
    }
    return JSON.stringify(document);
  };
}

/** Each input must be accepted or refused cleanly. Both must happen, or the mutations miss the parser. */
export async function fuzz({ inputs, mutate, run, isClean }) {
  const random = seededRandom(SEED);
  const faults = new Map();
  let [accepted, refused] = [0, 0];
  for (let round = 0; round < rounds(inputs); round++) {
    const input = mutate(random);
    try {
      await run(input, random);
      accepted++;
    } catch (error) {
      refused++;
      if (isClean(error)) continue;
      const kind = `${error.name}: ${error.message}`.replace(/\d+/g, '').slice(0, 50);
      const shown = typeof input === 'string' ? input : input.toString('latin1');
      if (!faults.has(kind)) faults.set(kind, { input: shown, error: error.stack.slice(0, 600) });
    }
  }
  expect([...faults.values()]).toEqual([]);
  expect(Math.min(accepted, refused)).toBeGreaterThan(0);
}

export const FUZZ_OPTIONS = { timeout: rounds(60_000) };
