/** Reading files that the user has named, with errors that say which and why. */
import { constants, createReadStream } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { DataError, TrimaranError } from '../base/errors.js';
import { findEncodingFault } from '../formats/input/encodings.js';
import { openText } from '../formats/input/open-text.js';

/** Reads like `no such file or directory`, without the code and the call that Node adds. */
export function describeSystemError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno = 0, code } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? (error.message || String(code));
}

/** By the paths alone: links are not followed. A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** Throws unless the file can be read. A pipe has the size 0. */
export async function readableFileSize(file: string): Promise<number> {
  const stats = await access(file, constants.R_OK)
    .then(() => stat(file))
    .catch((error: unknown) => Promise.reject(unreadable(file, error)));
  if (stats.isDirectory()) throw new DataError('this is a folder, not a file', { place: { file } });
  return stats.size;
}

/** The file is opened at the first read. */
export async function* fileChunks(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(file, { highWaterMark: 256 * 1024 });
  } catch (error) {
    throw unreadable(file, error);
  }
}

export async function readTextFile(file: string): Promise<string> {
  return decodeText(await readFile(file).catch((error: unknown) => Promise.reject(unreadable(file, error))), file);
}

/** UTF-8 or UTF-16, with or without a byte order mark. Any other bytes are refused. */
export async function decodeText(content: Uint8Array | AsyncIterable<Uint8Array>, file: string): Promise<string> {
  const { chunks, encodingFault } = await openText(content, file);
  let text = '';
  for await (const chunk of chunks) text += chunk;
  const faultAt = findEncodingFault(text);
  if (faultAt < 0) return text;
  const lines = text.slice(0, faultAt).split('\n');
  throw new DataError(encodingFault, {
    place: { file, line: lines.length, column: lines[lines.length - 1].length + 1 },
  });
}

/** Names the file in an error of the system. Any other error stays as it is. */
export function unwritable(file: string, cause: unknown): unknown {
  if (!(cause instanceof Error && 'syscall' in cause)) return cause;
  return new TrimaranError(`cannot be written: ${describeSystemError(cause)}`, { place: { file }, cause });
}

export function unreadable(file: string, cause: unknown): DataError {
  return new DataError(`cannot be read: ${describeSystemError(cause)}`, { place: { file }, cause });
}
