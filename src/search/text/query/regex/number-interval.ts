/** Lucene's `<n-m>`: the decimal numbers from n to m. */
import type { Expression, Expressions } from './expressions.js';

const ZERO = '0'.charCodeAt(0);

/** Ends that are written with equally many digits fix that width. Otherwise any leading zeros are allowed. */
export function numberInterval(from: string, to: string, make: Expressions): Expression {
  const [lowest, highest] = Number(from) <= Number(to) ? [from, to] : [to, from];
  if (from.length === to.length) return ofOneWidth(lowest, highest, make);

  const [low, high] = [String(Number(lowest)), String(Number(highest))];
  const widths: Expression[] = [];
  for (let width = low.length; width <= high.length; width++) {
    const last = width === high.length ? high : '9'.repeat(width);
    widths.push(ofOneWidth(low.padStart(width, '0'), last, make));
  }
  return make.sequence([make.repeat(digits(0, 0, make), 0, Infinity), make.combine('union', widths)]);
}

function ofOneWidth(low: string, high: string, make: Expressions): Expression {
  if (/^0*$/.test(low) && /^9*$/.test(high)) return make.repeat(digits(0, 9, make), low.length, low.length);
  const [first, last] = [Number(low[0]), Number(high[0])];
  const choices: Expression[] = [];
  for (let digit = first; digit <= last; digit++) {
    const lowRest = digit === first ? low.slice(1) : '0'.repeat(low.length - 1);
    const highRest = digit === last ? high.slice(1) : '9'.repeat(low.length - 1);
    choices.push(make.sequence([digits(digit, digit, make), ofOneWidth(lowRest, highRest, make)]));
  }
  return make.combine('union', choices);
}

function digits(first: number, last: number, make: Expressions): Expression {
  return make.characters([[ZERO + first, ZERO + last]]);
}
