import { setTimeout as sleep } from 'node:timers/promises';
import { StorageError } from '../../base/errors.js';
import type { EndpointThread } from './endpoint-thread.js';
import { type SharedStore, storeClosed } from './shared-store.js';

/** A call that has taken longer is heavy: whatever joins it waits for its pauses. */
const LIGHT_MILLISECONDS = 10;
/** How many light calls a thread takes before one that is at heavy work gets its share. */
const WEIGHT_OF_HEAVY = 16;
/** A thread that has been silent for longer may be in a step that cannot pause, such as the parsing of a huge query. */
const SILENT_MILLISECONDS = 50;
const HEAD_START_MILLISECONDS = 20;

interface Member {
  readonly thread: EndpointThread;
  /** Rejects if the thread dies first. */
  readonly started: Promise<void>;
  hasStarted: boolean;
}

/** Query threads, started as the load calls for them. Each runs any number of queries in turns, on any store. */
export class QueryPool {
  readonly #members = new Map<number, Member>();
  #isClosed = false;

  /** @param start Starts the thread for a slot, from 1 to `size`. The slot of a thread that has died is used again. */
  constructor(
    private readonly size: number,
    private readonly start: (slot: number) => EndpointThread,
  ) {}

  /** Resolves once there is a thread to take queries. */
  async ready(): Promise<void> {
    if (this.#leastBusy()) return;
    // A thread that is dying holds its slot until it has exited.
    const dying = this.#threads().filter(({ isAlive }) => !isAlive);
    if (dying.length > 0) await Promise.all(dying.map(({ exited }) => exited));
    this.#grow();
    const [member] = this.#members.values();
    await member?.started;
  }

  /** Calls the least busy thread. Among equals it is the oldest, whose cache is the warmest. */
  async call<Result>(store: SharedStore, method: string, args: readonly unknown[]): Promise<Result> {
    let thread = this.#leastBusy();
    if (thread && thread.channel.pendingCalls > 0) this.#grow(store);
    if (thread && thread.channel.silentMilliseconds > SILENT_MILLISECONDS) thread = await this.#firstToListen(thread);
    if (!thread) {
      await this.ready();
      thread = this.#leastBusy();
    }
    if (!thread) throw storeClosed();
    return thread.call(store, method, args);
  }

  async closeStore(store: SharedStore): Promise<void> {
    await Promise.all(this.#threads().map((thread) => thread.closeStore(store)));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([...this.#members.values()].map(({ started }) => started));
    await Promise.all(this.#threads().map((thread) => thread.close()));
  }

  /** A call cannot be taken back from a thread, so it waits for one that shows that it listens. The least busy has a head start. */
  async #firstToListen(leastBusy: EndpointThread): Promise<EndpointThread | undefined> {
    const listening = [...this.#members.values()].map(async ({ thread, started }) => {
      await started;
      if (thread !== leastBusy) await sleep(HEAD_START_MILLISECONDS);
      await thread.ping();
      if (!thread.isAlive) throw new StorageError('the thread has ended');
      return thread;
    });
    return Promise.any(listening).catch(() => undefined);
  }

  #leastBusy(): EndpointThread | undefined {
    let least: EndpointThread | undefined;
    for (const { thread, hasStarted } of this.#members.values()) {
      if (hasStarted && thread.isAlive && (!least || loadOf(thread) < loadOf(least))) least = thread;
    }
    return least;
  }

  #threads(): EndpointThread[] {
    return [...this.#members.values()].map(({ thread }) => thread);
  }

  /**
   * One at a time: by when it is ready, the rush may be over.
   * @param busyStore It is opened before the thread gets calls, so that none of them waits for that.
   */
  #grow(busyStore?: SharedStore): void {
    if (this.#isClosed || this.#members.size === this.size) return;
    if ([...this.#members.values()].some(({ hasStarted }) => !hasStarted)) return;
    let slot = 1;
    while (this.#members.has(slot)) slot++;

    const thread = this.start(slot);
    const started = thread.channel.call('ping').then(async () => {
      if (busyStore) await Promise.allSettled([thread.call(busyStore, 'settings', [])]);
      member.hasStarted = true;
    });
    const member: Member = { thread, started, hasStarted: false };
    this.#members.set(slot, member);
    started.catch(() => undefined); // its death is reported by the thread
    void thread.exited.then(() => this.#members.delete(slot));
  }
}

function loadOf({ channel: { pendingCalls, busySince } }: EndpointThread): number {
  if (busySince === undefined) return 0;
  return pendingCalls + (performance.now() - busySince > LIGHT_MILLISECONDS ? WEIGHT_OF_HEAVY : 0);
}
