import type { Backend } from '../../storage/backends/backend.js';
import { LmdbBackend } from '../../storage/backends/lmdb/lmdb-backend.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { StoreInUseError } from '../../storage/backends/lmdb/writer-claim.js';
import { rewriteStore } from '../maintenance/rewrite-store.js';
import { FolderCatalog } from '../repositories/folder-catalog.js';
import { isMarkedPrivate, markPrivate } from '../repositories/private-mark.js';
import type { StoreOpenOptions, Fill, Location } from './location.js';

/** A folder with an LMDB file, to which one process writes. */
export class FolderLocation implements Location {
  readonly name: string;
  readonly catalog: FolderCatalog;

  constructor(readonly folder: string) {
    this.name = folder;
    this.catalog = new FolderCatalog(folder);
  }

  hasStore(): Promise<boolean> {
    return Promise.resolve(storeFileIn(this.folder) !== undefined);
  }

  isPrivate(): Promise<boolean> {
    return Promise.resolve(isMarkedPrivate(this.folder));
  }

  open({ readOnly, leaseBoard, resume }: StoreOpenOptions = {}): Promise<Backend> {
    if (readOnly) return LmdbBackend.open(this.folder, leaseBoard ? 'follow' : 'read');
    return LmdbBackend.open(this.folder, resume ? 'resume' : 'write');
  }

  async hold(verb: string): Promise<Backend> {
    try {
      return await this.open();
    } catch (error) {
      if (!(error instanceof StoreInUseError)) throw error;
      throw new StoreInUseError(this.folder, error.holder, `Stop that server or program first, and then ${verb} it`);
    }
  }

  rewrite<Result>(fill: Fill<Result>): Promise<Result> {
    return rewriteStore(this.folder, (empty) => fill(empty, () => markPrivate(this.folder)));
  }
}
