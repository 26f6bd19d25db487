import { type EngineName, ENGINES, OXIGRAPHS } from '../engines/loaded-engines.js';
import type { Chart, Figure, PartResult, Table } from '../harness/part.js';
import { formatNumber, geometricMean } from '../harness/timing.js';
import { type Outcome, TIMEOUT_MS } from './measure-query.js';
import type { BenchQuery } from './query.js';

export interface QueryOutcomes {
  readonly query: BenchQuery;
  readonly outcomes: Partial<Record<EngineName, Outcome>>;
}

type Measure = 'wall' | 'first';

interface Comparison {
  readonly label: string;
  readonly ours: EngineName;
  /** The fastest of them counts, query by query. */
  readonly peers: readonly EngineName[];
  /** Leaves out the queries with larger answers. */
  readonly mostRows?: number;
}

const OXIGRAPH: Comparison = { label: 'The fastest Oxigraph', ours: 'trimaran', peers: OXIGRAPHS };
const VIRTUOSO: Comparison = { label: 'Virtuoso, both over HTTP', ours: 'trimaranHttp', peers: ['virtuoso'] };
/** Virtuoso's slow JSON writer hides its joins, unless the answer is small. */
const VIRTUOSO_SMALL: Comparison = { ...VIRTUOSO, label: 'Virtuoso, answers of up to 100 rows', mostRows: 100 };
const COMUNICA: Comparison = { label: 'Comunica', ours: 'trimaran', peers: ['comunica'] };

export function summarizeQueries(results: readonly QueryOutcomes[], engines: readonly EngineName[]): PartResult {
  const present = engines.filter((name) => results.some(({ outcomes }) => outcomes[name]));
  const comparisons = [OXIGRAPH, VIRTUOSO, VIRTUOSO_SMALL, COMUNICA].filter(
    (comparison) => ratios(results, comparison).length > 0,
  );
  const figures: Figure[] = [];
  if (comparisons.includes(OXIGRAPH)) {
    const all = ratios(results, OXIGRAPH).map(({ ratio }) => ratio);
    figures.push(
      { name: 'Queries, against the fastest Oxigraph', value: geometricMean(all), unit: '×', atLeast: 20 },
      { name: 'The worst query, against the fastest Oxigraph', value: Math.min(...all), unit: '×', atLeast: 1 },
    );
  }
  if (comparisons.includes(VIRTUOSO)) {
    figures.push({ name: 'Queries, against Virtuoso', value: meanRatio(results, VIRTUOSO), unit: '×', atLeast: 1.5 });
  }
  const doubtful = results.filter(isDoubtful).length;
  figures.push({ name: 'Answers that fail, or that no peer shares', value: doubtful, unit: '', atMost: 0 });
  const summary = comparisons.length > 0 ? [ratiosTable(results, comparisons)] : [];
  return { figures, tables: [...summary, timesTable(results, present)], chart: ratiosChart(results) };
}

function agrees({ outcomes }: QueryOutcomes, name: EngineName): boolean {
  const [ours, theirs] = [outcomes.trimaran, outcomes[name]];
  return ours?.kind === 'answered' && theirs?.kind === 'answered' && ours.digest === theirs.digest;
}

function isDoubtful(result: QueryOutcomes): boolean {
  if (!agrees(result, 'trimaranHttp')) return true;
  const peers = (Object.keys(result.outcomes) as EngineName[]).filter(
    (name) => 'peer' in ENGINES[name] && result.outcomes[name]?.kind === 'answered',
  );
  return peers.length > 0 && !peers.some((name) => agrees(result, name));
}

/** A timeout counts as its limit. A failure or a different answer has no time. */
function timeOf(result: QueryOutcomes, name: EngineName, measure: Measure): number | undefined {
  const outcome = result.outcomes[name];
  if (outcome?.kind === 'timedOut') return TIMEOUT_MS;
  const counts = !('peer' in ENGINES[name]) || agrees(result, name);
  return outcome?.kind === 'answered' && counts ? outcome[measure] : undefined;
}

/** The peer's time over ours. Searches stay out, since the peers answer them without an index. */
function ratios(results: readonly QueryOutcomes[], comparison: Comparison, measure: Measure = 'wall') {
  const { ours, peers, mostRows = Infinity } = comparison;
  return results.flatMap((result) => {
    const outcome = result.outcomes[ours];
    if (outcome?.kind === 'answered' && outcome.rows > mostRows) return [];
    const ourTime = timeOf(result, ours, measure);
    const theirTimes = peers.flatMap((peer) => timeOf(result, peer, measure) ?? []);
    if (result.query.standard || ourTime === undefined || theirTimes.length === 0) return [];
    return [{ name: result.query.name, ratio: Math.min(...theirTimes) / ourTime }];
  });
}

function meanRatio(results: readonly QueryOutcomes[], comparison: Comparison, measure?: Measure): number {
  return geometricMean(ratios(results, comparison, measure).map(({ ratio }) => ratio));
}

function ratiosTable(results: readonly QueryOutcomes[], comparisons: readonly Comparison[]): Table {
  return {
    caption: "The geometric mean of the peer's time over Trimaran's, and the queries that Trimaran loses.",
    columns: ['Against', 'Queries', 'Median', 'First run', 'Slower on'],
    rows: comparisons.map((comparison) => {
      const all = ratios(results, comparison).sort((left, right) => left.ratio - right.ratio);
      const losses = all.filter(({ ratio }) => ratio < 1).map(({ name, ratio }) => `${name} (${ratio.toFixed(2)})`);
      const means = [meanRatio(results, comparison), meanRatio(results, comparison, 'first')];
      return [comparison.label, all.length, ...means, losses.join(', ') || 'none'];
    }),
  };
}

function ratiosChart(results: readonly QueryOutcomes[]): Chart | undefined {
  const rows = results
    .map((result) => ({
      label: result.query.name,
      values: [OXIGRAPH, VIRTUOSO].map((comparison) => ratios([result], comparison).at(0)?.ratio ?? null),
    }))
    .filter(({ values }) => values.some((value) => value !== null));
  const title = 'How many times faster Trimaran is on each query; left of 1× it is slower';
  return rows.length > 0 ? { title, series: [OXIGRAPH.label, VIRTUOSO.label], rows } : undefined;
}

function timesTable(results: readonly QueryOutcomes[], engines: readonly EngineName[]): Table {
  return {
    caption: 'Milliseconds: the median, and the first run in brackets. A dot marks a selective query.',
    columns: ['Query', 'Rows', ...engines.map((name) => ENGINES[name].label)],
    rows: results.map((result) => {
      const { query, outcomes } = result;
      const rows = outcomes.trimaran?.kind === 'answered' ? outcomes.trimaran.rows : '';
      return [query.name + (query.selective ? ' •' : ''), rows, ...engines.map((name) => timeCell(result, name))];
    }),
  };
}

function timeCell(result: QueryOutcomes, name: EngineName): string {
  const outcome = result.outcomes[name];
  if (!outcome) return 'not run';
  if (outcome.kind === 'failed') return 'fails';
  if (outcome.kind === 'timedOut') return `over ${formatNumber(TIMEOUT_MS)}`;
  if (result.outcomes.trimaran?.kind === 'answered' && !agrees(result, name)) return 'other answer';
  const [wall, first] = [outcome.wall, outcome.first].map(formatNumber);
  return outcome.wall === outcome.first ? `(${first})` : `${wall} (${first})`;
}
