/** The hooks for indexes that live partly outside the store, where no commit can change them. */
import type { Deadline } from '../base/deadline.js';
import type { RemoteAccess } from '../sparql/remote/remote-access.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Store } from '../store/store.js';
import type { IndexNode } from './node-kind.js';

/** How far the outside part of an index lags. */
export interface DeliveryStatus {
  /** Documents that it has yet to get. If it cannot be asked, those that are not known to have arrived. */
  readonly pending: number;
  readonly problem?: string;
}

/** What a keeper is given of its repository. */
export interface KeeperContext {
  readonly store: Pick<Store, 'read' | 'write'>;
  readonly remote: RemoteAccess;
  /** Those of the model that the snapshot remembers, one for each section. */
  indexesIn(snapshot: Snapshot): Promise<readonly IndexNode[]>;
  /** Those of the model that was last read or written. */
  indexesInUse(): readonly IndexNode[];
  /** Runs the work while no index is being built, by any server. */
  inBuildTurn(deadline: Deadline, work: () => Promise<void>): Promise<void>;
}

/** Each repository has its own. It is told of all indexes, and passes over those that are not its business. */
export interface IndexKeeper {
  /** The store has been opened for writing. */
  start(): Promise<void>;
  /** Why the operator's rules keep this index from working, if they do. Nothing is sent. */
  refusalOf(index: IndexNode): string | undefined;
  beforeBuild(indexes: readonly IndexNode[]): Promise<void>;
  /** @param built It has the new sections, which are not in force yet. */
  afterBuild(indexes: readonly IndexNode[], built: Snapshot, deadline: Deadline): Promise<void>;
  /** After a reindex or a change of model, also one that failed. */
  afterJob(): void;
  /** It must neither throw nor take long. */
  afterCommit(): void;
  statusOf(index: IndexNode, snapshot: Snapshot): Promise<DeliveryStatus | undefined>;
  /** For `verify`. */
  faultsOf(index: IndexNode, snapshot: Snapshot, deadline: Deadline): AsyncIterable<string>;
  /** @param isLastUse The store ends with its repository, so what lies outside goes too. */
  stop(isLastUse: boolean): Promise<void>;
}
