/** For tuning: Trimaran alone, in this process, on stores that are kept from run to run. */
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { explanationText, Repository } from '../dist/index.js';
import { datasetFile } from './data/datasets.js';
import { loadStore, NO_INDEXES, readAnswer } from './engines/trimaran.js';
import { LOCAL_CACHE, parseSize } from './harness/settings.js';
import { formatNumber, geometricMean, timeOnce, timeRepeatedly, type Timing } from './harness/timing.js';
import { chooseQueries } from './queries/all.js';

const USAGE = `npm run bench:quick -- [PATTERN] [options]

  PATTERN       a regular expression for the queries' names, or "selective", "lubm" or "flights"
  --size 2m     triples of generated data
  --time 300    milliseconds to repeat each query for
  --reload      load the stores again, as a change of the stored format requires
  --no-indexes  use stores without a text index, which load sooner, and leave out the searches
  --explain     print each query and its measured plan`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    size: { type: 'string', default: '2m' },
    time: { type: 'string', default: '300' },
    reload: { type: 'boolean' },
    'no-indexes': { type: 'boolean' },
    explain: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

async function openStore(file: string): Promise<Repository> {
  const model = options['no-indexes'] ? NO_INDEXES : undefined;
  const location = join(LOCAL_CACHE, 'stores', basename(file) + (model ? '-no-indexes' : ''));
  const loadedMark = join(location, 'loaded');
  if (options.reload || !existsSync(loadedMark)) {
    rmSync(location, { recursive: true, force: true });
    const { wall, cpu } = await timeOnce(() => loadStore(location, file, model));
    writeFileSync(loadedMark, '');
    console.log(`loaded ${basename(file)} in ${formatNumber(wall / 1000)} s (CPU ${formatNumber(cpu / 1000)} s)`);
  }
  return Repository.open({ location, model });
}

function printRow(name: string, ...cells: (string | number)[]): void {
  const texts = cells.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : cell).padStart(10));
  console.log(name.padEnd(22) + texts.join(''));
}

async function main(): Promise<void> {
  const queries = chooseQueries(positionals.length > 0 ? new RegExp(positionals.join('|')) : undefined).filter(
    ({ standard }) => !(standard && options['no-indexes']),
  );
  if (queries.length === 0) throw new Error(`no query matches ${positionals.join(' ')}`);
  const timings: Timing[] = [];
  for (const dataset of new Set(queries.map((query) => query.dataset))) {
    const file = await datasetFile(dataset, parseSize(options.size));
    if (!file) {
      console.log(`skipped ${dataset}: TRIMARAN_DATA is not set`);
      continue;
    }
    const repository = await openStore(file);
    printRow(dataset, 'rows', 'first ms', 'wall ms', 'CPU ms');
    for (const { name, text } of queries.filter((query) => query.dataset === dataset)) {
      let rows = 0;
      const run = async () => (rows = await readAnswer(await repository.query(text)));
      const timing = await timeRepeatedly(run, { time: Number(options.time), mostRuns: Infinity });
      timings.push(timing);
      printRow(name, rows, timing.first, timing.wall, timing.cpu);
      if (options.explain)
        console.log(`${text}\n${explanationText(await repository.explain(text, { analyze: true }))}`);
    }
    await repository.close();
  }
  const means = (['first', 'wall', 'cpu'] as const).map((key) => geometricMean(timings.map((timing) => timing[key])));
  printRow('geometric mean', '', ...means);
}

if (options.help) console.log(USAGE);
else await main();
