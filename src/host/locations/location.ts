import type { Limits } from '../../base/limits.js';
import type { Backend } from '../../storage/backends/backend.js';
import type { LeaseBoard } from '../../storage/leases.js';
import type { Catalog } from '../repositories/catalog.js';

export interface StoreOpenOptions {
  readonly readOnly?: boolean;
  /** Refuse to create a store, as a read-only open always does. */
  readonly mustExist?: boolean;
  /** Carry on for a writing thread of this process that has died, with the model that is in force. */
  readonly resume?: boolean;
  readonly leaseBoard?: LeaseBoard;
  readonly limits?: Partial<Limits>;
}

/** Writes a new store, and may mark it as a user's repository. */
export type Fill<Result> = (empty: Backend, markPrivate: () => Promise<void>) => Promise<Result>;

export interface Link {
  ping(): Promise<void>;
  close(): Promise<void>;
}

/** Where a store is kept. Options and threads pass it on as the text that `locationAt` takes, which may hold a password. */
export interface Location {
  /** For people. It holds no secret. */
  readonly name: string;
  /** For the model's file and for dumps. A location without one is shared by any number of servers. */
  readonly folder?: string;
  /** The repositories besides its own. */
  readonly catalog: Catalog;
  hasStore(): Promise<boolean>;
  /** Whether it is marked as a user's repository. */
  isPrivate(): Promise<boolean>;
  /** Only for a database. Until the link is closed, all calls of this thread share their sockets. */
  connect?(): Promise<Link>;
  open(options?: StoreOpenOptions): Promise<Backend>;
  /** Opens it for work that no server may run beside. Throws if one does. */
  hold(verb: 'compact' | 'restore'): Promise<Backend>;
  /** Puts a new store in the place of any other, all or nothing. The caller holds the present one, if that can be opened. */
  rewrite<Result>(fill: Fill<Result>): Promise<Result>;
}
