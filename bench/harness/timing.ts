/** Milliseconds. */
export interface Sample {
  readonly wall: number;
  /** Of all the threads of the process that did the work. */
  readonly cpu: number;
}

/** The medians of the runs after the first. Work that is too slow to repeat has only its first run. */
export interface Timing extends Sample {
  readonly first: number;
  readonly runs: number;
}

export interface Budget {
  /** Repeat for about this long, in milliseconds. */
  readonly time?: number;
  /** Repeat at least this often, unless the first run alone took `tooSlow` milliseconds. */
  readonly leastRuns?: number;
  readonly mostRuns?: number;
  readonly tooSlow?: number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Times one run of work that this process does. */
export async function timeOnce(work: () => unknown): Promise<Sample> {
  const [cpuBefore, started] = [process.cpuUsage(), performance.now()];
  await work();
  const wall = performance.now() - started;
  const { user, system } = process.cpuUsage(cpuBefore);
  return { wall, cpu: (user + system) / 1000 };
}

/** Times work that this process does, again and again. */
export function timeRepeatedly(work: () => unknown, budget?: Budget): Promise<Timing> {
  return repeat(() => timeOnce(work), budget);
}

/** Gathers the samples of work that times itself. */
export async function repeat(sample: () => Promise<Sample>, budget: Budget = {}): Promise<Timing> {
  const { time = 300, leastRuns = 3, mostRuns = 200, tooSlow = Infinity } = budget;
  const first = await sample();
  if (first.wall >= tooSlow) return { wall: first.wall, cpu: first.cpu, first: first.wall, runs: 1 };
  const samples: Sample[] = [];
  const end = performance.now() + time;
  while (samples.length < leastRuns || (samples.length < mostRuns && performance.now() < end)) {
    samples.push(await sample());
  }
  return {
    wall: median(samples.map(({ wall }) => wall)),
    cpu: median(samples.map(({ cpu }) => cpu)),
    first: first.wall,
    runs: samples.length,
  };
}

/** Three significant digits, but whole numbers in full: 0.0123, 4.56, 12,345. */
export function formatNumber(value: number): string {
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}
