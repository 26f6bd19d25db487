import { closeSync, fsyncSync, openSync } from 'node:fs';

/** Without this, a power cut could lose the name of a file whose contents are on disk. */
export function flushDirectory(directory: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(directory, 'r');
    fsyncSync(descriptor);
  } catch {
    // Not every system can flush a directory.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
