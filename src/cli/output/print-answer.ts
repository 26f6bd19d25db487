import type { QueryResponse } from '../../host/endpoint.js';
import { writeOutputFile } from './output-file.js';
import { reportWarnings } from './report.js';

/** Reports the warnings as they come. */
export async function* bytesOf(
  { first, rest }: QueryResponse,
  onWarnings = reportWarnings,
): AsyncGenerator<Uint8Array> {
  onWarnings(first.warnings);
  yield first.bytes;
  for await (const { bytes, warnings } of rest ?? []) {
    onWarnings(warnings);
    yield bytes;
  }
}

/** @param output A file, or `-` for standard output. */
export function deliverAnswer(response: QueryResponse, output: string): Promise<void> {
  return output === '-' ? printAnswer(response) : writeOutputFile(output, bytesOf(response));
}

export function printAnswer(response: QueryResponse): Promise<void> {
  return print(bytesOf(response));
}

/** Stops once the output is no longer read. */
export async function print(pieces: AsyncIterable<Uint8Array | string>): Promise<void> {
  for await (const piece of pieces) {
    const failure = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (failure) return;
  }
}
