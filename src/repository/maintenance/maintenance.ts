import { StorageError } from '../../base/errors.js';
import type { Backend } from '../../storage/backends/backend.js';
import { MemoryBackend } from '../../storage/backends/memory-backend.js';
import type { BackupNotes } from '../../storage/backup/contents.js';
import { writeBackup } from '../../storage/backup/write-backup.js';
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import type { Snapshot } from '../../store/snapshot.js';
import { DEFAULT_QUADS_PER_STEP, type Store, type StoreOptions } from '../../store/store.js';
import { routingContext } from '../indexes/index-follower.js';
import { storedIndexes } from '../live-model/stored-model.js';
import type { Models } from '../live-model/models.js';
import { LeasedStream } from '../results/leased-stream.js';
import { OpenLeases, QueryLease } from '../results/query-lease.js';
import { verify, type VerifyReport } from './verify.js';

export interface MaintenanceOptions extends Pick<StoreOptions, 'quadsPerStep'> {
  /** Opens an empty back end in which `verify` rebuilds an index, and which it then closes. The default is memory. */
  readonly openScratch?: () => Promise<Backend>;
}

export type MaintenanceControl = Pick<DeadlineOptions, 'signal'>;

export type BackupOptions = MaintenanceControl & BackupNotes;

/** The bytes of a backup. They can be read once: `close` a backup that you will not read. */
export type Backup = AsyncIterable<Uint8Array> & { close(): Promise<void> };

/** The work that reads a whole version of the store, while writes go on. */
export class Maintenance {
  readonly #open = new OpenLeases();

  constructor(
    private readonly store: Store,
    private readonly backend: Backend,
    private readonly models: Models,
    private readonly options: MaintenanceOptions,
  ) {}

  async backup({ isPrivate, ...control }: BackupOptions): Promise<Backup> {
    const { snapshot, lease, deadline } = await this.#lease(control);
    const bytes = writeBackup(this.backend, snapshot.sections, () => deadline.pause(), { isPrivate });
    return new LeasedStream(bytes, lease);
  }

  async verify(control: MaintenanceControl): Promise<VerifyReport> {
    const { quadsPerStep = DEFAULT_QUADS_PER_STEP, openScratch = () => Promise.resolve(new MemoryBackend()) } =
      this.options;
    const { snapshot, lease, deadline } = await this.#lease(control);
    try {
      const active = await this.models.of(snapshot);
      const context = routingContext(active, deadline, quadsPerStep);
      const indexes = storedIndexes(active.model);
      const report = await verify(snapshot, { ...context, backend: this.backend, indexes, openScratch });
      deadline.check();
      return report;
    } catch (error) {
      throw lease.failure ?? error;
    } finally {
      lease.end();
    }
  }

  stop(): void {
    this.#open.stopAll(new StorageError('the store is closed'));
  }

  async #lease({ signal }: MaintenanceControl): Promise<{ snapshot: Snapshot; lease: QueryLease; deadline: Deadline }> {
    const { snapshot, release } = await this.store.lease();
    const lease = new QueryLease(this.#open, release, signal);
    return { snapshot, lease, deadline: new Deadline({ signal: lease }) };
  }
}
