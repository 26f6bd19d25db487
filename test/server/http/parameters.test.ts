import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/limits.js';
import { Parameters } from '../../../src/server/http/parameters.js';
import { beginServing } from '../../../src/server/http/serving.js';

const REQUEST = { originalUrl: '/sparql' };
beginServing(REQUEST, { limits: DEFAULT_LIMITS });
const decoded = (value) => new Parameters(REQUEST, `a=${value}`).one('a');

test.each([
  ['a+b%2Bc%2b', 'a b+c+'],
  ['%E6%9D%B1京+😀', '東京 😀'],
  ['%EF%BB%BF%00', '\uFEFF\0'],
  ['%2541', '%41'],
  ['100%+%4+%g1%%41%4', '100% %4 %g1%A%4'],
  ['%', '%'],
])('%s is read as %j', (value, expected) => {
  expect(decoded(value)).toBe(expected);
});

test.each(['%E9', '%E6%9D', '%C0%80', '%ED%A0%80'])('%s is refused, since it is not UTF-8', (value) => {
  expect(() => decoded(value)).toThrow('not UTF-8');
});
