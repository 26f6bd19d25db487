import type { QueryResponse } from '../host/endpoint.js';
import { writeOutputFile } from './output-file.js';
import { reportWarnings } from './report.js';

/** Reports the warnings as they come. */
async function* bytesOf({ first, rest }: QueryResponse): AsyncGenerator<Uint8Array> {
  reportWarnings(first.warnings);
  yield first.bytes;
  for await (const { bytes, warnings } of rest ?? []) {
    reportWarnings(warnings);
    yield bytes;
  }
}

/** @param output A file, or `-` for standard output. */
export function deliverAnswer(response: QueryResponse, output: string): Promise<void> {
  return output === '-' ? printAnswer(response) : writeOutputFile(output, bytesOf(response));
}

/** Stops once the output is no longer read. */
export async function printAnswer(response: QueryResponse): Promise<void> {
  for await (const bytes of bytesOf(response)) {
    const failure = await new Promise((resolve) => process.stdout.write(bytes, resolve));
    if (failure) return;
  }
}
