/** IndexedDB's events as promises, and its errors in the user's terms. */
import { DiskFullError, messageOf, StorageError, TrimaranError } from '../../../base/errors.js';

export function resultOf<Result>(request: IDBRequest): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result as Result);
    request.onerror = () => reject(request.error ?? new Error('a request has failed'));
  });
}

/** `work` may wait only for requests of this transaction, which would otherwise commit by itself. If it throws, nothing is written. */
export async function complete<Result>(transaction: IDBTransaction, work: () => Promise<Result> | Result) {
  const ended = new Promise<'complete' | 'abort'>((resolve) => {
    transaction.oncomplete = () => resolve('complete');
    transaction.onabort = () => resolve('abort');
  });
  let result: Result;
  try {
    result = await work();
  } catch (error) {
    abort(transaction);
    await ended;
    throw transaction.error ?? error;
  }
  if ((await ended) === 'abort') throw transaction.error ?? new Error('the browser has aborted the transaction');
  return result;
}

function abort(transaction: IDBTransaction): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}

export function asStorageError(failure: string, cause: unknown): Error {
  if (cause instanceof TrimaranError) return cause;
  if (cause instanceof DOMException && cause.name === 'QuotaExceededError') {
    return new DiskFullError(`${failure}: the browser's quota for this site is used up; nothing was changed`, {
      cause,
    });
  }
  return new StorageError(`${failure}: ${messageOf(cause)}`, { cause });
}
