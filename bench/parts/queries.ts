import { type EngineName, ENGINES, loadedEngine, OXIGRAPHS } from '../engines/loaded-engines.js';
import type { Part, PartContext } from '../harness/part.js';
import { formatNumber } from '../harness/timing.js';
import { chooseQueries } from '../queries/all.js';
import { measureQuery, type Outcome } from '../queries/measure-query.js';
import type { BenchQuery } from '../queries/query.js';
import { type QueryOutcomes, summarizeQueries } from '../queries/summarize.js';

const CONTENDERS: readonly EngineName[] = ['trimaran', ...OXIGRAPHS, 'comunica', 'trimaranHttp', 'virtuoso'];
const BUDGET = { time: 200, leastRuns: 3, mostRuns: 1000, tooSlow: 2000 };
/** These take seconds where the others take milliseconds. Work of that length varies little from run to run. */
const SLOW_PEERS: readonly EngineName[] = [...OXIGRAPHS, 'comunica'];
const SLOW_PEER_BUDGET = { ...BUDGET, leastRuns: 1, tooSlow: 250 };
/** Comunica takes seconds for most queries. It starts no query on a data set after this long, or after a timeout. */
const COMUNICA_PATIENCE_MS = 15_000;
/** Oxigraph's npm build is its store in memory, in WebAssembly. It is spared what takes the native build this long. */
const HOPELESS_FOR_NPM_MS = 500;

export const queriesPart: Part = async (context) => {
  const results: QueryOutcomes[] = chooseQueries(context.only).map((query) => ({ query, outcomes: {} }));
  if (results.length === 0) throw new Error(`no query matches ${context.only}`);
  for (const dataset of new Set(results.map(({ query }) => query.dataset))) {
    const own = results.filter(({ query }) => query.dataset === dataset);
    for (const name of CONTENDERS) await runEngine(context, name, own);
  }
  return summarizeQueries(
    results.filter(({ outcomes }) => outcomes.trimaran),
    CONTENDERS,
  );
};

async function runEngine(context: PartContext, name: EngineName, results: readonly QueryOutcomes[]): Promise<void> {
  const engine = await loadedEngine(context, name, results[0].query.dataset);
  if (!engine) return;
  const isPeer = 'peer' in ENGINES[name];
  const hasLimit = name === 'comunica';
  const started = performance.now();
  for (const { query, outcomes } of hasLimit ? selectiveFirst(results) : results) {
    if (name === 'oxigraphNpm' && isHopelessForNpm(outcomes.oxigraphMemory)) continue;
    const text = isPeer ? (query.standard ?? query.text) : query.text;
    const outcome = await measureQuery(engine, text, SLOW_PEERS.includes(name) ? SLOW_PEER_BUDGET : BUDGET);
    outcomes[name] = outcome;
    context.log(progressLine(name, query, outcome));
    if (hasLimit && (outcome.kind === 'timedOut' || performance.now() - started > COMUNICA_PATIENCE_MS)) break;
  }
  if (hasLimit) await engine.stop(); // it holds gigabytes, and no other part asks it
}

function isHopelessForNpm(native?: Outcome): boolean {
  return native?.kind === 'timedOut' || (native?.kind === 'answered' && native.wall > HOPELESS_FOR_NPM_MS);
}

function selectiveFirst(results: readonly QueryOutcomes[]): QueryOutcomes[] {
  return [...results.filter(({ query }) => query.selective), ...results.filter(({ query }) => !query.selective)];
}

function progressLine(name: EngineName, query: BenchQuery, outcome: Outcome): string {
  const start = ENGINES[name].label.padEnd(25) + query.name.padEnd(21);
  if (outcome.kind === 'timedOut') return `${start}timed out`;
  if (outcome.kind === 'failed') return `${start}failed: ${outcome.reason}`;
  const [rows, first, wall, cpu] = [outcome.rows, outcome.first, outcome.wall, outcome.cpu].map((value) =>
    formatNumber(value).padStart(7),
  );
  return `${start}${rows} rows  first ${first}  median ${wall}  CPU ${cpu} ms`;
}
