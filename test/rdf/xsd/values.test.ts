import { expect, test } from 'vitest';
import { literal, namedNode } from '../../../src/rdf/terms.js';
import { XSD } from '../../../src/rdf/vocabulary.js';
import { Decimal } from '../../../src/rdf/xsd/decimal.js';
import { dateTimeLiteral, integerLiteral, numberOf } from '../../../src/rdf/xsd/literals.js';
import { formatMoment, parseMoment } from '../../../src/rdf/xsd/moment.js';
import { rounds, seededRandom } from '../../support/random.js';

test('decimals agree with fractions of big integers, on both sides of 2^53', () => {
  const { below, list } = seededRandom(1);
  const digits = (count) => list(count, () => below(10)).join('');
  const text = () => `${below(2) ? '-' : ''}${digits(1 + below(18))}.${digits(below(8))}`;
  const one = 10n ** 20n;
  const scaled = (value) => {
    const [whole, fraction = ''] = String(value).split('.');
    return BigInt(whole + fraction.padEnd(20, '0'));
  };

  for (let round = 0; round < rounds(600); round++) {
    const texts = [text(), text()];
    const [left, right] = texts.map((each) => Decimal.parse(each));
    const [first, second] = texts.map(scaled);
    expect(scaled(left.plus(right))).toBe(first + second);
    expect(scaled(left.minus(right))).toBe(first - second);
    expect(scaled(left.times(right))).toBe((first * second) / one);
    expect(scaled(left.floor())).toBe(first - (((first % one) + one) % one));
    expect(left.compare(right)).toBe(Math.sign(Number(first - second)));
    expect(left.toNumber()).toBe(Number(texts[0]) + 0);
    expect(left.times(right).dividedBy(right)).toEqual(second === 0n ? undefined : left);
  }
});

test('dateTimes agree with Date over its whole range', () => {
  const random = seededRandom(2);
  const epoch = parseMoment('dateTime', '1970-01-01T00:00:00Z').instant;
  for (let round = 0; round < rounds(400); round++) {
    const date = new Date((random.fraction() - 0.5) * 10 ** (11 + (round % 6)));
    const text = dateTimeLiteral(date).value;
    const value = parseMoment('dateTime', text);
    expect(value?.instant.minus(epoch), text).toEqual(Decimal.of(date.getTime(), 3));
    expect(formatMoment(value)).toBe(text.replace(/\.?0*Z/, 'Z'));
  }
});

test('a literal that knows its value equals one that does not', () => {
  expect(integerLiteral(7n)).toEqual(literal('7', namedNode(XSD.integer)));
});

test('numberOf reads valid numbers only', () => {
  const terms = [
    literal('2.50', namedNode(XSD.decimal)),
    literal('2.5', namedNode(XSD.integer)),
    literal('2'),
    undefined,
  ];
  expect(terms.map(numberOf)).toEqual([2.5, undefined, undefined, undefined]);
});
