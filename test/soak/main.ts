/** `npm run soak -- [--time 10min] [--seed N]`: 50 mixed clients against a server that it starts. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { parseDuration } from '../../src/host/parse-duration.js';
import { seededRandom } from '../support/random.js';
import { serveProcess } from '../support/server.js';
import { ROLES } from './actions.js';
import { initialData, range } from './data.js';
import { memoryGrowth } from './memory-growth.js';

const SAMPLES = 100;
const MOST_MILLISECONDS_PER_TURN = 60_000;

const { values: flags } = parseArgs({
  options: { time: { type: 'string', default: '10min' }, seed: { type: 'string', default: '1' } },
});
const duration = parseDuration(flags.time);
const megabytes = (bytes: number) => `${Math.round(bytes / 1e6)} MB`;

const location = mkdtempSync(join(tmpdir(), 'trimaran-soak-'));
const server = await serveProcess(['--location', location]);
const failures: string[] = [];
const tallies = new Map(ROLES.map(({ action }) => [action.name, { turns: 0, slowestMs: 0 }]));
let isOver = false;

function withinTime(turn: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('it hangs')), MOST_MILLISECONDS_PER_TURN);
    turn.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function runClient({ action, restMs = 0 }: (typeof ROLES)[number], self: number) {
  const random = seededRandom(Number(flags.seed) * 1000 + self);
  const tally = tallies.get(action.name)!;
  for (let round = 1; !isOver; round++) {
    const start = performance.now();
    try {
      await withinTime(action({ url: server.url, random, self, round }));
    } catch (error) {
      failures.push(`${action.name}, client ${self}, round ${round}: ${String(error).slice(0, 2000)}`);
      isOver = true;
    }
    tally.turns++;
    tally.slowestMs = Math.max(tally.slowestMs, Math.round(performance.now() - start));
    if (restMs > 0) await sleep(restMs);
  }
}

async function readMetrics(): Promise<Record<string, number>> {
  const lines = (await server.send('/metrics')).text.split('\n').filter((line) => /^\w/.test(line));
  return Object.fromEntries(lines.map((line) => line.split(/ (?=\S+$)/)).map(([name, value]) => [name, Number(value)]));
}

async function sampleMemory(): Promise<number[]> {
  const samples: number[] = [];
  const start = performance.now();
  while (performance.now() < start + duration && !isOver) {
    await sleep(duration / SAMPLES);
    const { process_resident_memory_bytes: memory, trimaran_store_bytes: file } = await readMetrics();
    samples.push(memory);
    const seconds = Math.round((performance.now() - start) / 1000);
    if (samples.length % 10 === 0) console.log(`${seconds} s: memory ${megabytes(memory)}, file ${megabytes(file)}`);
  }
  return samples;
}

async function soak() {
  const loaded = await server.post('/store?default', 'text/turtle', initialData());
  assert.equal(loaded.status, 200, loaded.text);
  const clients = ROLES.flatMap((role) => range(role.clients).map(() => role)).map(runClient);
  const samples = await sampleMemory().finally(() => (isOver = true));
  await Promise.all(clients);
  console.table(Object.fromEntries(tallies));
  if (failures.length > 0) return;

  await sleep(1000);
  assert.deepEqual((await server.send('/admin/queries')).json(), [], 'work has outlived its client');
  const { middle, end, isFlat } = memoryGrowth(samples);
  console.log(`memory: ${megabytes(middle)} in the middle, ${megabytes(end)} at the end`);
  assert.ok(isFlat, 'the memory grows');
}

await soak().catch((error) => failures.push(String(error)));
const exitCode = await server.stop();
rmSync(location, { recursive: true });
if (exitCode !== 0) failures.push(`the server exited with ${exitCode}`);
// These include a 500 that came after its client had left.
failures.push(
  ...server
    .output()
    .split('\n')
    .filter((line) => line.includes('"level":"error"')),
);
console.log(failures.length > 0 ? `FAILED\n${failures.slice(0, 20).join('\n')}` : 'passed');
process.exit(failures.length > 0 ? 1 : 0);
