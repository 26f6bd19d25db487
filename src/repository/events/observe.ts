/** What observing a node and observing a query have in common. */
import type { Snapshot } from '../../store/snapshot.js';
import type { Backlog } from './backlog.js';
import type { SharedVersion } from './commits.js';

/** What was found in one version of the store. */
export interface Observation<State> {
  readonly state: State;
  /** The same for two states just if they are the same. */
  readonly keys: readonly string[];
  /** Whether the state could be another after this change. */
  isAffected(before: Snapshot, after: Snapshot): Promise<boolean>;
}

/** The present state, and then the newest whenever it differs from the one before. */
export async function* observe<State>(
  look: (at: SharedVersion) => Promise<Observation<State>>,
  backlog: Backlog,
): AsyncGenerator<State> {
  let last = await look(backlog.current);
  yield last.state;
  while (await backlog.hasNews()) {
    if (backlog.hasGap) {
      backlog.hasGap = false;
    } else {
      backlog.skipToNewest();
      const isAffected = await last.isAffected(backlog.current.snapshot, backlog.next.snapshot);
      backlog.advance();
      if (!isAffected) continue;
    }
    const { keys } = last;
    last = await look(backlog.current);
    if (keys.length !== last.keys.length || last.keys.some((key, index) => key !== keys[index])) yield last.state;
  }
}
