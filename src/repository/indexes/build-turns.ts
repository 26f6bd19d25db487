import type { Deadline } from '../../base/deadline.js';
import { Turns } from '../../base/turns.js';
import type { Store } from '../../store/store.js';

/** Index builds, and the work that must not run beside one, take turns: here, and with the other servers of the store. */
export class BuildTurns {
  readonly #own = new Turns();

  constructor(
    private readonly store: Store,
    private readonly hasOtherServers: boolean,
  ) {}

  /**
   * @param deadline Ends the wait for another server.
   * @param shortcut Gives the result if there is nothing to do, and so spares that wait.
   */
  take<Result>(
    deadline: Deadline,
    work: () => Promise<Result>,
    shortcut?: () => Promise<Result | undefined>,
  ): Promise<Result> {
    return this.#own.take(async () => {
      const known = this.hasOtherServers ? await shortcut?.() : undefined;
      return known ?? this.store.inBuildTurn(() => deadline.check(), work);
    });
  }

  /** Resolves when all that has been asked for here has ended. */
  idle(): Promise<void> {
    return this.#own.idle();
  }
}
