import { expect, test } from 'vitest';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { recorded, recorder, recordingKind } from '../../model/routing/recording-kind.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { openRepository, update } from '../../support/repository.js';

/** Several batches of solutions, and many leaves. */
const SIZE = 1400;
const CHAIN = Array.from({ length: SIZE }, (_, number) => `:n${number} :next :n${number + 1} .`).join(' ');

async function run(text, quadsPerStep) {
  const steps = [];
  const setup = {
    backend: new MemoryBackend(),
    nodeLimits: { ...TINY_LIMITS, leafBytes: 1024, leafRows: 128, children: 64 },
    kinds: [recordingKind({ onApply: (_index, { added, removed }) => steps.push(Math.max(added.size, removed.size)) })],
    model: `mdlc:main mdlc:node ${recorder()} .`,
  };
  const repository = await openRepository({ ...setup, cacheBytes: 0, quadsPerStep, data: CHAIN });
  steps.length = 0;
  // The operation under test reads blocks that its own request has spilled, and that its steps replace.
  const { added, removed } = await update(repository, `MOVE DEFAULT TO :g ; ${text}`);
  await repository.close();
  const quads = await recorded(await openRepository(setup));
  return { largestStep: Math.max(...steps), outcome: { added, removed, quads: quads.join() } };
}

test.for([
  'COPY :g TO :h',
  'MOVE :g TO DEFAULT',
  'DELETE WHERE { GRAPH :g { ?a :next ?b . ?b :next ?c } }',
  'WITH :g INSERT { ?a :next ?c } WHERE { ?a :next/:next ?c }',
  'WITH :g DELETE { ?b :next ?c } INSERT { ?a :next ?b ; :skip ?c } WHERE { ?a :next ?b . ?b :next ?c }',
])('%s works in steps, with the outcome of one large step', async (text) => {
  const [stepped, whole] = [await run(text, 200), await run(text, 10 * SIZE)];
  expect(stepped.largestStep).toBeLessThan(whole.largestStep);
  expect(stepped.outcome).toEqual(whole.outcome);
});
