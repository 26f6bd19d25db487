import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { confirm } from '../../../src/cli/output/confirm.js';

test.each([
  ['y\n', true],
  [' YES\n', true],
  ['\n', false],
  ['yesterday\n', false],
  ['', false],
])('the answer %j to a question is %s', async (typed, agrees) => {
  expect(await confirm('Sure?', new PassThrough().end(typed), new PassThrough())).toBe(agrees);
});
