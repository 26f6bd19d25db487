import type { Engine } from '../engines/engine.js';
import { type EngineName, ENGINES, loadedEngines, OXIGRAPHS } from '../engines/loaded-engines.js';
import type { Figure, Part } from '../harness/part.js';
import { formatNumber, repeat, type Timing } from '../harness/timing.js';
import { EXPORT_QUERY, EXPORT_ROWS } from '../queries/lubm.js';

const PEERS = [...OXIGRAPHS, 'virtuoso'] as const;
const BUDGET = { time: 2000, leastRuns: 2, tooSlow: 5000 };

export const exportPart: Part = async (context) => {
  const rows = Math.min(EXPORT_ROWS, context.triples);
  const timings = new Map<EngineName, Timing>();
  for (const [name, engine] of await loadedEngines(context, ['trimaranHttp', ...PEERS])) {
    timings.set(name, await timeExport(name, engine, rows));
  }
  const peerTimes = PEERS.flatMap((name) => timings.get(name)?.wall ?? []);
  const ratio = Math.min(...peerTimes) / timings.get('trimaranHttp')!.wall;
  const figure: Figure = { name: 'Export, against the fastest peer', value: ratio, unit: '×', atLeast: 3 };
  const table = {
    caption: `Milliseconds to write ${formatNumber(rows)} rows of three terms as SPARQL JSON.`,
    columns: ['Engine', 'Median', 'First run', 'CPU'],
    rows: [...timings].map(([name, { wall, first, cpu }]) => [ENGINES[name].label, wall, first, cpu]),
  };
  return { figures: peerTimes.length > 0 ? [figure] : [], tables: [table] };
};

async function timeExport(name: EngineName, engine: Engine, rows: number): Promise<Timing> {
  await engine.start();
  let count: number | undefined;
  return repeat(async () => {
    const run = await engine.exportJson(EXPORT_QUERY.text, count === undefined);
    count = run.count ?? count;
    if (count !== rows) throw new Error(`${ENGINES[name].label} exported ${count} rows, not ${rows}`);
    return run;
  }, BUDGET);
}
