/** A set of characters, for finding where a run of them ends in UTF-8. */
export class CharacterClass {
  /** 1 for each byte that is not an ASCII character of the set. */
  readonly #stops: Uint8Array;
  readonly #goesBeyondAscii: boolean;

  /** @param pattern Matches one character. Of those beyond ASCII it must match all or none. */
  constructor(pattern: RegExp) {
    const isMember = (byte: number) => byte < 0x80 && pattern.test(String.fromCharCode(byte));
    this.#stops = Uint8Array.from({ length: 256 }, (_, byte) => (isMember(byte) ? 0 : 1));
    this.#goesBeyondAscii = pattern.test('\x80');
  }

  /** Where a character outside the set, or bytes that are not UTF-8, next stand. Three bytes must follow that place. */
  endOfRun(view: DataView, start: number): number {
    const stops = this.#stops;
    for (let position = start; ;) {
      const word = view.getInt32(position, true);
      const first = stops[word & 0xff];
      const second = stops[(word >> 8) & 0xff];
      const third = stops[(word >> 16) & 0xff];
      if ((first | second | third | stops[word >>> 24]) === 0) {
        position += 4;
        continue;
      }
      if (first === 0) position += second !== 0 ? 1 : 3 - third;
      const length = this.#goesBeyondAscii ? sequenceLength(view.getInt32(position)) : 0;
      if (length === 0) return position;
      position += length;
    }
  }
}

/** The length of the well-formed sequence of several bytes that a big-endian word starts with, or 0 (Unicode, table 3-7). */
function sequenceLength(word: number): number {
  const start = word >>> 16;
  if (start < 0xc280 || (start & 0xc0) !== 0x80) return 0;
  if (start < 0xe000) return 2;
  if ((word & 0xc000) !== 0x8000 || start < 0xe0a0 || (start >= 0xeda0 && start < 0xee00)) return 0;
  if (start < 0xf000) return 3;
  return (word & 0xc0) === 0x80 && start >= 0xf090 && start < 0xf490 ? 4 : 0;
}
