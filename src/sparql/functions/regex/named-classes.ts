/** What XML Schema means by `\d`, `\w`, `\p{Lu}` and the like. */
import { type CharSet, complement, LAST_CODE_POINT, setOf, union } from './char-set.js';
import { unicodeBlock } from './unicode-blocks.js';

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** XML 1.0's NameStartChar and NameChar. */
const NAME_START = union([
  ...setOf(':_'),
  [0x41, 0x5a],
  [0x61, 0x7a],
  [0xc0, 0xd6],
  [0xd8, 0xf6],
  [0xf8, 0x2ff],
  [0x370, 0x37d],
  [0x37f, 0x1fff],
  [0x200c, 0x200d],
  [0x2070, 0x218f],
  [0x2c00, 0x2fef],
  [0x3001, 0xd7ff],
  [0xf900, 0xfdcf],
  [0xfdf0, 0xfffd],
  [0x10000, 0xeffff],
]);
const NAME_PART = union([...NAME_START, ...setOf('-.·‿⁀0123456789'), [0x300, 0x36f]]);

const CLASSES = new Map<string, () => CharSet>([
  ['s', () => setOf(' \t\n\r')],
  ['d', () => scan(String.raw`\p{Nd}`)],
  ['w', () => scan(String.raw`[^\p{P}\p{Z}\p{C}]`)],
  ['i', () => NAME_START],
  ['c', () => NAME_PART],
]);

/** The class of `\letter`. A capital means the complement. */
export function classEscape(letter: string): CharSet | undefined {
  const lowerCase = letter.toLowerCase();
  const set = CLASSES.get(lowerCase)?.();
  return set && (letter === lowerCase ? set : complement(set));
}

/** The class of `\p{name}`. */
export function propertyClass(name: string): CharSet | undefined {
  if (name.startsWith('Is')) return unicodeBlock(name.slice(2));
  return CATEGORY.test(name) ? scan(`\\p{${name}}`) : undefined;
}

const scanned = new Map<string, CharSet>();

/** Reads a class out of JavaScript's own Unicode tables, once. */
function scan(nativeClass: string): CharSet {
  const known = scanned.get(nativeClass);
  if (known) return known;
  const member = new RegExp(nativeClass, 'u');
  const ranges: [number, number][] = [];
  for (let codePoint = 0; codePoint <= LAST_CODE_POINT; codePoint++) {
    if (!member.test(String.fromCodePoint(codePoint))) continue;
    const previous = ranges.at(-1);
    if (previous?.[1] === codePoint - 1) previous[1] = codePoint;
    else ranges.push([codePoint, codePoint]);
  }
  scanned.set(nativeClass, ranges);
  return ranges;
}
