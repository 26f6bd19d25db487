/**
 * A folder's store is its file with the highest number: `store.mdb`, then `store.1.mdb` and so on. A rewritten store
 * takes the next name, since an LMDB file and its lock file belong together and cannot both be swapped in one step.
 */
import { readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const STORE_FILE = 'store.mdb';
export const LOCK_SUFFIX = '-lock';
/** Starts the name of a folder in which the next file is being written. */
export const UNFINISHED_PREFIX = '.unfinished-store-';

const FILE_NAME = /^store(?:\.([1-9]\d*))?\.mdb(-lock)?$/;

export function isStoreFileName(name: string): boolean {
  return FILE_NAME.test(name);
}

/** Nothing if there is no store. */
export function storeFileIn(directory: string): string | undefined {
  const number = highestNumber(directory);
  return number < 0 ? undefined : pathOf(directory, number);
}

/** Never `store.mdb`, which a writer that finds no store may be creating. */
export function nextStoreFileIn(directory: string): string {
  return pathOf(directory, Math.max(0, highestNumber(directory)) + 1);
}

/** For the writer. It also makes a rewrite fail that began when there was no store to claim. */
export function removeUnfinishedStores(directory: string): void {
  removeWhere(directory, (name) => name.startsWith(UNFINISHED_PREFIX));
}

export function removeEarlierStores(directory: string): void {
  const highest = highestNumber(directory);
  removeWhere(directory, (name) => isStoreFileName(name) && numberIn(name) < highest);
}

function highestNumber(directory: string): number {
  const files = namesIn(directory).filter((name) => isStoreFileName(name) && !name.endsWith(LOCK_SUFFIX));
  return Math.max(-1, ...files.map(numberIn));
}

function numberIn(name: string): number {
  return Number(FILE_NAME.exec(name)?.[1] ?? 0);
}

function pathOf(directory: string, number: number): string {
  return resolve(directory, number === 0 ? STORE_FILE : `store.${number}.mdb`);
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    // Opening the store then says what is wrong with the folder.
    return [];
  }
}

function removeWhere(directory: string, test: (name: string) => boolean): void {
  for (const name of namesIn(directory).filter(test)) {
    try {
      rmSync(join(directory, name), { recursive: true, force: true });
    } catch {
      // Windows keeps a file that is being read. The next writer tries again.
    }
  }
}
