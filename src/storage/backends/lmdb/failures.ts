/** LMDB's errors in the user's terms. */
import { closeSync, openSync, statSync, unlinkSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import { DiskFullError, messageOf, StorageError, TrimaranError } from '../../../base/errors.js';
import { damagedStore } from '../../damage.js';

const { EDQUOT, EFBIG, EIO, ENOSPC } = constants.errno;
const LACKS_OF_ROOM = new Map([
  [ENOSPC, 'the disk is full'],
  [EDQUOT, 'the disk quota is used up'],
  [EFBIG, 'its file has reached the largest size that the system allows'],
]);
/** `MDB_PAGE_NOTFOUND` and `MDB_CORRUPTED`. */
const DAMAGE_CODES = [-30797, -30796];
const PROBE_BYTES = 2 ** 20;

export function asStorageError(failure: string, cause: unknown): Error {
  if (cause instanceof TrimaranError) return cause;
  if (DAMAGE_CODES.includes(codeOf(cause))) return damagedStore(messageOf(cause), { cause });
  return new StorageError(`${failure}: ${messageOf(cause)}`, { cause });
}

export function asWriteError(file: string, cause: unknown): Error {
  const failure = `cannot write to ${dirname(file)}`;
  const code = codeOf(cause);
  const lack = LACKS_OF_ROOM.get(code === EIO ? codeOfGrowing(file) : code);
  if (!lack) return asStorageError(failure, cause);
  return new DiskFullError(`${failure}: ${lack}; nothing was changed`, { cause });
}

function codeOf(error: unknown): number {
  const { code, errno } = Object(error) as { code?: unknown; errno?: number };
  return typeof code === 'number' ? code : Math.abs(errno ?? 0);
}

/** LMDB reports a write that only partly fits as an I/O error. A nameless file beside it gets the system's own reason. */
function codeOfGrowing(file: string): number {
  const probe = `${file}-probe-${crypto.randomUUID()}`;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(probe, 'wx');
    unlinkSync(probe);
    const [start, bytes] = [statSync(file).size, new Uint8Array(PROBE_BYTES)];
    for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done, undefined, start + done);
    return 0;
  } catch (error) {
    return codeOf(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
