/** Sets of code points. Every engine is given these, so that they all agree on what a class means. */

export type Range = readonly [first: number, last: number];
/** Sorted ranges that do not touch. */
export type CharSet = readonly Range[];

export const LAST_CODE_POINT = 0x10ffff;
/** No code point above this has a case. */
const LAST_CASED = 0x1ffff;

export function codePointOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

export function setOf(characters: string): CharSet {
  return union(Array.from(characters, (character) => [codePointOf(character), codePointOf(character)]));
}

export function union(ranges: readonly Range[]): CharSet {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((left, right) => left[0] - right[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharSet): CharSet {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= LAST_CODE_POINT) gaps.push([next, LAST_CODE_POINT]);
  return gaps;
}

export function subtract(set: CharSet, removed: CharSet): CharSet {
  return complement(union([...complement(set), ...removed]));
}

export function contains(set: CharSet, codePoint: number): boolean {
  let low = 0;
  let high = set.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (set[middle][1] < codePoint) low = middle + 1;
    else high = middle;
  }
  return low < set.length && set[low][0] <= codePoint;
}

let caseVariants: ReadonlyMap<number, CharSet> | undefined;

/** The range, and every character that has the same lower or upper case as one in it. */
export function withCaseVariants([first, last]: Range): CharSet {
  caseVariants ??= findCaseVariants();
  if (first === last) return caseVariants.get(first) ?? [[first, last]];
  const ranges: Range[] = [[first, last]];
  for (const [codePoint, variants] of caseVariants) {
    if (codePoint >= first && codePoint <= last) ranges.push(...variants);
  }
  return union(ranges);
}

function findCaseVariants(): Map<number, CharSet> {
  const cased: string[] = [];
  for (let codePoint = 0; codePoint <= LAST_CASED; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    if (/\p{Changes_When_Casemapped}/u.test(character)) cased.push(character);
  }
  const sameLower = groupBy(cased, (character) => character.toLowerCase());
  const sameUpper = groupBy(cased, (character) => character.toUpperCase());
  return new Map(
    cased.map((character) => [codePointOf(character), setOf(sameLower(character) + sameUpper(character))]),
  );
}

/** Gives, for a character, all those with the same key. */
function groupBy(characters: readonly string[], keyOf: (character: string) => string): (character: string) => string {
  const groups = new Map<string, string>();
  const groupOf = (character: string): string => groups.get(keyOf(character)) ?? '';
  for (const character of characters) groups.set(keyOf(character), groupOf(character) + character);
  return groupOf;
}
