import { lubmFile } from '../data/datasets.js';
import { loadTrimaran, type TrimaranEngine } from '../engines/library-engines.js';
import { loadedEngine } from '../engines/loaded-engines.js';
import type { Figure, Part, Table } from '../harness/part.js';
import { formatNumber, geometricMean, median } from '../harness/timing.js';
import { chooseQueries } from '../queries/all.js';
import { measureQuery } from '../queries/measure-query.js';
import type { BenchQuery } from '../queries/query.js';

const GROWTH = 10;
/** The selective queries ask about the first university, which must be whole. */
const LEAST_TRIPLES = 200_000;
const ROUNDS = 3;
const BUDGET = { time: 60, mostRuns: 1000 };

/** Trimaran alone, with the default model, on the data of `--size` and on ten times as much. */
export const scalePart: Part = async (context) => {
  if (context.triples < LEAST_TRIPLES) throw new Error(`scale needs a --size of at least ${LEAST_TRIPLES}`);
  const sizes = [context.triples, GROWTH * context.triples];
  const small = (await loadedEngine(context, 'trimaran')) as TrimaranEngine;
  context.log(`loading ${formatNumber(sizes[1])} triples`);
  const large = await loadTrimaran(await lubmFile(sizes[1]), context.scratchFolder(), true);
  context.atEnd(() => large.stop());
  const engines = [small, large];
  const openings = [(await small.timeOpening()).wall, (await large.timeOpening()).wall];
  const queries = chooseQueries(context.only).filter(({ dataset, selective }) => dataset === 'lubm' && selective);
  const times: number[][] = [];
  for (const query of queries) times.push(await timeInTurns(engines, query));

  const slowdown = geometricMean(times.map(([before, after]) => after / before));
  const prefix = 'Ten times the data:';
  const figures: Figure[] = [
    { name: `${prefix} load time`, value: large.load.wall / small.load.wall, unit: '×', atMost: 12 },
    { name: `${prefix} heap and buffers of the load`, value: large.peakMemory / 1e9, unit: 'GB', atMost: 1.5 },
    { name: `${prefix} time of selective queries`, value: slowdown, unit: '×', atMost: 1.5 },
    { name: `${prefix} time to open`, value: openings[1], unit: 'ms', atMost: 1000 },
  ];
  const row = (name: string, [before, after]: number[]) => [name, before, after, after / before];
  const table: Table = {
    caption: 'Trimaran with the default model, by the number of triples.',
    columns: ['Measure', ...sizes.map(formatNumber), 'Ratio'],
    rows: [
      row('Load, s', [small.load.wall / 1000, large.load.wall / 1000]),
      row('Peak heap and buffers, MB', [small.peakMemory / 1e6, large.peakMemory / 1e6]),
      row('Disk, MB', [small.diskBytes! / 1e6, large.diskBytes! / 1e6]),
      row('Open, ms', openings),
      ...queries.map(({ name }, position) => row(`${name}, ms`, times[position])),
    ],
  };
  return { figures: figures.filter(({ value }) => !Number.isNaN(value)), tables: [table] };
};

/** The stores take turns, so that a busy moment slows both alike. */
async function timeInTurns(engines: readonly TrimaranEngine[], { name, text }: BenchQuery): Promise<number[]> {
  const times: number[][] = engines.map(() => []);
  const digests = new Set<string>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [position, engine] of engines.entries()) {
      const outcome = await measureQuery(engine, text, BUDGET);
      if (outcome.kind !== 'answered') throw new Error(`${name} has no answer: ${JSON.stringify(outcome)}`);
      times[position].push(outcome.wall);
      digests.add(outcome.digest);
    }
  }
  if (digests.size > 1) throw new Error(`the answer to ${name} changes with the size`);
  return times.map(median);
}
