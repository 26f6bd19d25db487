import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, rmdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { StorageError } from '../../base/errors.js';
import { flushDirectory } from '../../storage/backends/lmdb/flush-directory.js';
import { LmdbBackend } from '../../storage/backends/lmdb/lmdb-backend.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { StoreInUseError } from '../../storage/backends/lmdb/writer-claim.js';
import { describeSystemError } from '../files.js';
import type { Catalog } from './catalog.js';
import { isMarkedPrivate, markPrivate } from './private-mark.js';
import { checkRepositoryName, DEFAULT_REPOSITORY, REPOSITORY_NAME, RepositoryExistsError } from './repositories.js';

export const REPOSITORIES_FOLDER = 'repositories';

const UNFINISHED_PREFIX = '.unfinished-';
const DROPPED_PREFIX = '.dropped-';
/** A younger unfinished folder may be the work of another process. */
const ABANDONED_MILLISECONDS = 10 * 60_000;

/** Each repository is a location of its own in `LOCATION/repositories`. It comes and goes by one rename. */
export class FolderCatalog implements Catalog {
  readonly #folder: string;

  constructor(private readonly location: string) {
    this.#folder = join(location, REPOSITORIES_FOLDER);
  }

  async names(): Promise<string[]> {
    return (await this.#entries()).filter((name) => this.#holds(name)).sort();
  }

  has(name: string): Promise<boolean> {
    return Promise.resolve(name === DEFAULT_REPOSITORY || this.#holds(name));
  }

  locationOf(name: string): string {
    checkRepositoryName(name);
    return name === DEFAULT_REPOSITORY ? this.location : join(this.#folder, name);
  }

  async create<Result>(name: string, fill: (location: string) => Promise<Result>, isPrivate = false): Promise<Result> {
    const target = this.locationOf(name);
    if (await this.has(name)) throw new RepositoryExistsError(name);
    await this.#removeLeftovers();

    const unfinished = join(this.#folder, UNFINISHED_PREFIX + randomUUID());
    try {
      await mkdir(unfinished, { recursive: true });
      const result = await fill(unfinished);
      if (isPrivate) await markPrivate(unfinished);
      flushDirectory(unfinished);
      await rename(unfinished, target);
      [this.#folder, this.location].forEach(flushDirectory);
      return result;
    } catch (error) {
      await rm(unfinished, { recursive: true, force: true }).catch(ignore);
      await rmdir(this.#folder).catch(ignore); // only if it is empty
      throw this.#holds(name) ? new RepositoryExistsError(name) : explained(`cannot create ${target}`, error);
    }
  }

  isPrivate(name: string): Promise<boolean> {
    return Promise.resolve(this.#holds(name) && isMarkedPrivate(this.locationOf(name)));
  }

  async makePrivate(name: string): Promise<void> {
    if (!this.#holds(name)) return;
    const location = this.locationOf(name);
    await markPrivate(location).catch((error: unknown) => {
      throw explained(`cannot mark ${location} as private`, error);
    });
  }

  async drop(name: string): Promise<void> {
    const location = this.locationOf(name);
    await refuseIfInUse(location);
    try {
      await rename(location, join(this.#folder, DROPPED_PREFIX + randomUUID()));
    } catch (error) {
      throw explained(`cannot drop ${location}`, error);
    }
    flushDirectory(this.#folder);
    await this.#removeLeftovers();
  }

  #holds(name: string): boolean {
    const isName = REPOSITORY_NAME.test(name) && name !== DEFAULT_REPOSITORY;
    return isName && storeFileIn(join(this.#folder, name)) !== undefined;
  }

  async #entries(): Promise<string[]> {
    try {
      return await readdir(this.#folder);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
      throw explained(`cannot read ${this.#folder}`, error);
    }
  }

  /** What cannot be removed now is tried again the next time. */
  async #removeLeftovers(): Promise<void> {
    for (const entry of await this.#entries()) {
      const path = join(this.#folder, entry);
      const isLeftover =
        entry.startsWith(DROPPED_PREFIX) || (entry.startsWith(UNFINISHED_PREFIX) && (await isAbandoned(path)));
      if (isLeftover) await rm(path, { recursive: true, force: true }).catch(ignore);
    }
  }
}

async function isAbandoned(path: string): Promise<boolean> {
  const stats = await stat(path).catch(ignore);
  return stats !== undefined && Date.now() - stats.mtimeMs > ABANDONED_MILLISECONDS;
}

/** A store that is too damaged to open can still be dropped. */
async function refuseIfInUse(location: string): Promise<void> {
  try {
    await (await LmdbBackend.open(location)).close();
  } catch (error) {
    if (!(error instanceof StoreInUseError)) return;
    throw new StoreInUseError(location, error.holder, 'Stop it first, or drop the repository through its endpoint');
  }
}

function explained(problem: string, cause: unknown): unknown {
  if (!(cause instanceof Error && 'syscall' in cause)) return cause;
  return new StorageError(`${problem}: ${describeSystemError(cause)}`, { cause });
}

function ignore(): undefined {}
