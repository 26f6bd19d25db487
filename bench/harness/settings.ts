import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** Ignored by Git. What depends on this checkout's build stays here. */
export const LOCAL_CACHE = join(PROJECT, 'bench', '.cache');

/** Generated data, which checkouts may share. */
export const DATA_CACHE = resolve(process.env.TRIMARAN_BENCH_CACHE ?? LOCAL_CACHE);

/** A Python that can import `pyoxigraph`. */
export const PYTHON = process.env.TRIMARAN_BENCH_PYTHON ?? 'python3';

export const VIRTUOSO = process.env.TRIMARAN_BENCH_VIRTUOSO ?? 'virtuoso-t';
export const VIRTUOSO_CLIENT = process.env.TRIMARAN_BENCH_ISQL ?? 'isql-vt';

const UNITS = { '': 1, k: 1e3, m: 1e6 };

/** Reads "2m", "500k" or "1234". */
export function parseSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?)([km]?)$/.exec(text.toLowerCase());
  if (!match || Number(match[1]) === 0) throw new Error(`"${text}" is not a number of triples, such as 200k or 2m`);
  return Math.round(Number(match[1]) * UNITS[match[2] as keyof typeof UNITS]);
}

export function sizeName(triples: number): string {
  if (triples % UNITS.m === 0) return `${triples / UNITS.m}m`;
  return triples % UNITS.k === 0 ? `${triples / UNITS.k}k` : String(triples);
}
