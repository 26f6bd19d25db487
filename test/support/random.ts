/** A seeded source of choices (mulberry32), so that a failing property test fails again. */
export function seededRandom(seed) {
  let state = seed;
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(fraction() * limit);
  return {
    fraction,
    below,
    chance: (probability) => fraction() < probability,
    pick: (choices) => choices[below(choices.length)],
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  };
}

/** How often a property test tries. `TRIMARAN_ROUNDS=5` makes every such test five times as thorough. */
export function rounds(usual) {
  return Math.ceil(usual * Number(globalThis.process?.env.TRIMARAN_ROUNDS ?? 1)); // a page has no process
}
