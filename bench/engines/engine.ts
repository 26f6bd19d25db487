import type { Sample } from '../harness/timing.js';

/** The values of the terms of each row, in the alphabetical order of the variables. `null` is unbound. */
export type Rows = (string | null)[][];

export interface Run extends Sample {
  /** Only if they were asked for. */
  readonly rows?: Rows;
}

/** A store with one data set in it, in a process of its own. */
export interface Engine {
  readonly version: string;
  readonly load: Sample;
  /** Absent for a store in memory. */
  readonly diskBytes?: number;
  /** Makes it ready for queries, if it is not. */
  start(): Promise<void>;
  query(text: string, keepRows: boolean): Promise<Run>;
  /** Writes the answer as SPARQL JSON, and counts the rows in it afterwards. */
  exportJson(text: string, countRows: boolean): Promise<Sample & { readonly count?: number }>;
  /** Ends the process, and the query in it. The data is back after `start`. */
  stop(): Promise<void>;
}

/** The engine is not installed. The message says how to get it. */
export class MissingEngine extends Error {}

export class TimedOut extends Error {}

export async function withTimeout<Result>(work: Promise<Result>, milliseconds: number): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new TimedOut(`no answer in ${milliseconds / 1000} s`)), milliseconds);
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
