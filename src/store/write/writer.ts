import type { Deadline } from '../../base/deadline.js';
import type { Snapshot } from '../snapshot.js';
import type { Counts, DataChange } from './joint-change.js';
import type { Transaction } from './transaction.js';

/** What makes writes in turn: the store, or the steps of one of its writes. */
export interface Writer {
  write<Result>(work: Work<Result>, options?: WriteOptions<Result>): Promise<Result>;
}

export type Work<Result> = (transaction: Transaction) => Promise<Result> | Result;

export interface WriteOptions<Result> {
  readonly deadline?: Deadline;
  /** Work that may take long, so that no finished write waits for it. */
  readonly bulk?: boolean;
  /**
   * The work does the same when it is run again, as after another server has committed first. Any other work, such as
   * one that reads a stream, keeps the other servers out beforehand. A write that is also given as data is repeatable.
   */
  readonly isRepeatable?: boolean;
  readonly asData?: DataWrite<Result>;
}

/** A small write as mere data. Those that wait in a row are made as one change, in place of their work. */
export interface DataWrite<Result> {
  /** Nothing if it turns out to be more than data. The snapshot may lack the quads of the writes just before. */
  changes(snapshot: Snapshot): Promise<readonly DataChange[] | undefined>;
  result(counts: Counts): Result;
}
