/** A set of bytes, for finding where a run of them ends. */
export class ByteClass {
  /** 1 for each byte outside the set. */
  readonly #stops: Uint8Array;

  /** @param pattern Matches the characters whose codes are in the set. */
  constructor(pattern: RegExp) {
    this.#stops = Uint8Array.from({ length: 256 }, (_, byte) => (pattern.test(String.fromCharCode(byte)) ? 0 : 1));
  }

  /** The first position from `start` on with a byte outside the set. There must be one, and three bytes after it. */
  endOfRun(view: DataView, start: number): number {
    const stops = this.#stops;
    for (let position = start; ; position += 4) {
      const word = view.getInt32(position, true);
      const first = stops[word & 0xff];
      const second = stops[(word >> 8) & 0xff];
      const third = stops[(word >> 16) & 0xff];
      if ((first | second | third | stops[word >>> 24]) === 0) continue;
      if (first !== 0) return position;
      if (second !== 0) return position + 1;
      return position + (third === 0 ? 3 : 2);
    }
  }
}
