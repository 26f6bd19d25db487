import { expect, test } from 'vitest';
import { ProgressBar } from '../../../src/cli/output/progress-bar.js';

test('the progress bar shows the share that has been read', async () => {
  const written = [];
  const bar = new ProgressBar(4e6, { isTTY: true, columns: 80, write: (line) => written.push(line) });
  await bar.track([new Uint8Array(1e6)]).next();
  expect(written).toEqual([expect.stringContaining(`${'█'.repeat(6)}${'░'.repeat(18)}  25%  1.0 MB`)]);
});
