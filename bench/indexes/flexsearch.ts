/** What the FlexSearch engine costs on STW's labels, under `models/inside-words.ttl`. Needs `--expose-gc`. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Repository } from '../../dist/index.js';
import { unzippedData } from '../data/public-data.js';

const TEXTS = ['einkommensteuer', 'steuer', 'e'];
const RUNS = 11;

const { gc } = globalThis;
if (!gc) throw new Error('run this with: npx tsx --expose-gc bench/indexes/flexsearch.ts');

async function search(repository, text, limit = '') {
  const result = await repository.query(`SELECT ?s {
    ?s search:matches [ search:indexid <http://example.org/model/labels> ; search:query "${text}" ; search:score ?score ]
  } ORDER BY DESC(?score) ${limit}`);
  return result.toArray();
}

/** Milliseconds of CPU time, which other programs hardly change. */
async function timeTopTen(repository, text) {
  const start = process.cpuUsage();
  await search(repository, text, 'LIMIT 10');
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function heapMegabytes() {
  gc();
  return process.memoryUsage().heapUsed / 1e6;
}

async function load(location) {
  const text = readFileSync(new URL('../../models/inside-words.ttl', import.meta.url), 'utf8');
  const repository = await Repository.open({ location, model: { text } });
  await repository.load({ content: unzippedData('real', 'stw.ttl.gz'), syntax: 'turtle' });
  await repository.close();
}

async function measure(location) {
  const repository = await Repository.open({ location });
  const heapBefore = heapMegabytes();
  const first = await timeTopTen(repository, TEXTS[0]);
  console.log(`first search: ${first.toFixed(0)} ms, ${(heapMegabytes() - heapBefore).toFixed(0)} MB of heap`);
  for (const text of TEXTS) {
    const times = [];
    for (let run = 0; run < RUNS; run++) times.push(await timeTopTen(repository, text));
    const median = times.sort((left, right) => left - right)[Math.floor(RUNS / 2)];
    console.log(`${text}: top 10 of ${(await search(repository, text)).length} hits in ${median.toFixed(1)} ms`);
  }
  await repository.close();
}

const location = mkdtempSync(join(tmpdir(), 'trimaran-bench-'));
try {
  await load(location);
  await measure(location);
} finally {
  rmSync(location, { recursive: true, force: true });
}
