import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { Figure, PartResult } from './part.js';
import { PROJECT } from './settings.js';

const RESULTS_FILE = join(PROJECT, 'bench', 'results.json');

export interface RecordedPart extends PartResult {
  readonly machine: string;
  readonly skipped: readonly string[];
}

/** By the names of the parts. A run replaces only the parts that it ran. */
export type Results = Record<string, RecordedPart>;

export function describeMachine(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${cpus().length} cores (${cpus()[0].model}), ${memory} GiB, ${type()}, Node ${process.versions.node}`;
}

export function readResults(): Results {
  return existsSync(RESULTS_FILE) ? JSON.parse(readFileSync(RESULTS_FILE, 'utf8')) : {};
}

export async function recordPart(name: string, part: RecordedPart): Promise<void> {
  const round = (_key: string, value: unknown) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(5)) : value;
  await writeFormatted(RESULTS_FILE, JSON.stringify({ ...readResults(), [name]: part }, round));
}

export async function writeFormatted(file: string, text: string): Promise<void> {
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
}

export function isMet(figure: Figure): boolean {
  return 'atLeast' in figure ? figure.value >= figure.atLeast : figure.value <= figure.atMost;
}
