import { expect, test } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { cli } from '../../support/cli.js';
import { workspace } from '../../support/workspace.js';

test('model check lists the indexes of a good model, and places the fault of a bad one', async () => {
  const { cwd } = workspace({ 'good.ttl': DEFAULT_MODEL, 'bad.ttl': DEFAULT_MODEL.replace('luceneNode', 'lucenNode') });
  const [good, bad] = await Promise.all(['good.ttl', 'bad.ttl'].map((file) => cli(['model', 'check', file], { cwd })));
  expect(good).toMatchObject({ status: 0, stdout: expect.stringContaining('2 indexes'), stderr: '' });
  expect(bad).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad.ttl:\d+:\d+: .*lucenNode/m) });
});
