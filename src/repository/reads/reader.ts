import type { DeadlineOptions } from '../../base/deadline.js';
import { StorageError } from '../../base/errors.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { SnapshotLease } from '../../store/store.js';
import type { Models } from '../live-model/models.js';
import { ParsedQueries } from '../requests/parsed-queries.js';
import { OpenLeases, QueryLease } from '../results/query-lease.js';
import { Descriptions } from '../void/descriptions.js';

type LeasedRead<Result> = (snapshot: Snapshot, lease: QueryLease) => Promise<Result>;

/** What the reads of a repository or a transaction share. It knows which of them still hold a snapshot. */
export class Reader {
  readonly parsedQueries = new ParsedQueries();
  readonly descriptions = new Descriptions();
  readonly #open = new OpenLeases();
  /** Why no more can be started. */
  #refusal: Error | undefined;

  constructor(
    private readonly store: { lease(): Promise<Omit<SnapshotLease, 'version'>> },
    readonly models: Models,
  ) {}

  /**
   * For a read whose result goes on reading. Once `start` has succeeded, it is up to that result to end the lease.
   * @param at A version to read in place of the latest. It is released likewise.
   */
  async start<Result>({ signal }: DeadlineOptions, start: LeasedRead<Result>, at?: SnapshotLease): Promise<Result> {
    const { snapshot, release } = at ?? (await this.store.lease());
    const lease = new QueryLease(this.#open, release, signal);
    if (this.#refusal) this.stop(this.#refusal);
    try {
      return await start(snapshot, lease);
    } catch (error) {
      lease.end();
      throw lease.failure ?? error;
    }
  }

  /** For a read that is over when it has its result. */
  run<Result>(options: DeadlineOptions, work: LeasedRead<Result>): Promise<Result> {
    return this.start(options, async (snapshot, lease) => {
      const result = await work(snapshot, lease);
      lease.end();
      return result;
    });
  }

  stop(failure: Error = new StorageError('the store is closed')): void {
    this.#refusal = failure;
    this.#open.stopAll(failure);
  }
}
