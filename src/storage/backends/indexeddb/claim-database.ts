import { StorageError } from '../../../base/errors.js';
import { asStorageError } from './requests.js';

/** A page that is reloaded may start before the old one has let go. */
const DEFAULT_WAIT_MILLISECONDS = 2000;

export interface ClaimOptions {
  /** How long to wait for another tab or worker to close the store. `Infinity` waits for as long as it takes. */
  readonly waitMs?: number;
}

/** Leases cannot be shared between tabs, so one at a time has a store. The browser ends the claim of one that dies. */
export interface Claim {
  readonly databaseName: string;
  release(): Promise<void>;
}

export function claimDatabase(location: string, options: ClaimOptions): Promise<Claim> {
  const { waitMs = DEFAULT_WAIT_MILLISECONDS } = options;
  const databaseName = `trimaran:${location}`;
  const failure = `cannot open the store "${location}"`;
  const inUse = () => new StorageError(`${failure}: it is open already, in this or another tab or worker`);

  return new Promise((resolve, reject) => {
    if (!globalThis.navigator?.locks) {
      throw new StorageError(`${failure}: that needs Web Locks, which browsers give to HTTPS and localhost`);
    }
    const held: Promise<unknown> = navigator.locks.request(databaseName, patience(waitMs), (lock) => {
      if (!lock) throw inUse();
      return new Promise<void>((letGo) => {
        const release = async () => {
          letGo();
          await held;
        };
        resolve({ databaseName, release });
      });
    });
    held.catch((error: unknown) => {
      const hasTimedOut = error instanceof DOMException && error.name === 'TimeoutError';
      reject(hasTimedOut ? inUse() : asStorageError(failure, error));
    });
  });
}

function patience(waitMs: number): LockOptions {
  if (waitMs <= 0) return { ifAvailable: true };
  return waitMs === Infinity ? {} : { signal: AbortSignal.timeout(waitMs) };
}
