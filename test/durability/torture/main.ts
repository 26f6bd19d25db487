/** `npm run torture -- [--kills N] [--seed N]` */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { torture } from './torture.js';

const KILLS_PER_LINE = 10;

const { values } = parseArgs({
  options: { kills: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
});
const [kills, seed] = [Number(values.kills), Number(values.seed)];
if (!Number.isInteger(kills) || kills < 1 || !Number.isInteger(seed)) {
  console.error('--kills takes a whole number from 1, and --seed any whole number');
  process.exit(2);
}

const location = mkdtempSync(join(tmpdir(), 'trimaran-torture-'));
let survived = 0;

function onKill(kill) {
  survived = kill;
  if (kill % KILLS_PER_LINE === 0) console.log(`${kill} of ${kills} kills, ${Math.round(process.uptime())} s`);
}

try {
  console.table(await torture({ location, kills, seed, onKill }));
  console.log(`${kills} kills with seed ${seed}: verify was clean, nothing was lost, and nothing was half applied`);
  rmSync(location, { recursive: true });
} catch (error) {
  console.error(`kill ${survived + 1} with seed ${seed} failed. The store is kept in ${location}\n`, error);
  process.exitCode = 1;
}
