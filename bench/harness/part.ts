/** A part of the benchmark that can be run alone. `bench/parts.ts` lists them. */
export type Part = (context: PartContext) => Promise<PartResult>;

export interface PartContext {
  /** The size of the generated data: `--size`. */
  readonly triples: number;
  /** `--only`: measure just the cases whose names match. */
  readonly only?: RegExp;
  /** Whether `--peers` lets this peer run. */
  wants(peer: string): boolean;
  /** A new, empty folder, which is deleted at the end of the run. */
  scratchFolder(): string;
  /** Runs when the last part has ended. */
  atEnd(cleanUp: () => unknown): void;
  /** Reports progress. */
  log(message: string): void;
  /** Says, now and in the results, that a peer or a data set is left out. */
  skip(name: string, reason: string): void;
}

/** It goes into `bench/results.json`, and from there into the chart and the tables of `docs/performance.md`. */
export interface PartResult {
  readonly figures: readonly Figure[];
  readonly tables: readonly Table[];
  readonly chart?: Chart;
}

/** Ratios, in one or two series. */
export interface Chart {
  readonly title: string;
  readonly series: readonly string[];
  /** Each has a value, or `null`, for each series. */
  readonly rows: readonly { readonly label: string; readonly values: readonly (number | null)[] }[];
}

/** A measurement against its target, such as `{ name: 'Load, against the fastest peer', value: 2.3, unit: '×', atLeast: 2 }`. */
export type Figure = { readonly name: string; readonly value: number; readonly unit: string } & (
  { readonly atLeast: number } | { readonly atMost: number }
);

export interface Table {
  /** One sentence that says what the cells are, with their unit. */
  readonly caption: string;
  readonly columns: readonly string[];
  /** Numbers are rounded when they are shown. */
  readonly rows: readonly (readonly (string | number)[])[];
}
