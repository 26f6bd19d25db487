import { createInterface } from 'node:readline';
import { timeOnce } from '../../harness/timing.js';
import { MissingEngine } from '../engine.js';

/** Answers each line `{ method, args }` of the input with a line `{ result }`, `{ error }` or `{ missing }`. */
export async function serveRequests(methods: Record<string, (...args: never[]) => unknown>): Promise<void> {
  for await (const line of createInterface(process.stdin)) {
    const { method, args } = JSON.parse(line);
    try {
      console.log(JSON.stringify({ result: await methods[method](...(args as never[])) }));
    } catch (error) {
      console.log(
        JSON.stringify(error instanceof MissingEngine ? { missing: error.message } : { error: String(error) }),
      );
    }
  }
}

export async function importPeer(name: string) {
  try {
    return await import(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new MissingEngine(`${name} is not installed; run npm install --prefix bench`);
  }
}

/** The result of the work, and its times. */
export async function timed<Result>(work: () => Result | Promise<Result>) {
  let result!: Result;
  const sample = await timeOnce(async () => (result = await work()));
  return { sample, result };
}

/** The columns of a query whose answer names only the variables that it binds. */
export function boundVariables(names: Iterable<string>[]): string[] {
  return [...new Set(names.flatMap((own) => [...own]))].sort();
}
