const FIRST_SURROGATE = 0xd800;

/** Orders strings by code point. JavaScript's `<` compares UTF-16 units, which puts U+10000 before U+FFFD. */
export function compareCodePoints(left: string, right: string): number {
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length; index++) {
    const first = left.charCodeAt(index);
    const second = right.charCodeAt(index);
    if (first !== second) return unitRank(first) - unitRank(second);
  }
  return left.length - right.length;
}

/** A string whose order under JavaScript's own, faster, `<` is this one's order by code point. */
export function codePointKey(text: string): string {
  if (!/[\ud800-\uffff]/.test(text)) return text;
  return text.replace(/[\ud800-\uffff]/g, (unit) => String.fromCharCode(unitRank(unit.charCodeAt(0))));
}

/** Moves the surrogates above all other units. */
function unitRank(unit: number): number {
  if (unit < FIRST_SURROGATE) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}
