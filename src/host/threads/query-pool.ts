import { setTimeout as sleep } from 'node:timers/promises';
import { StorageError } from '../../rdf/errors.js';
import type { Channel } from './channel.js';
import type { EndpointThread } from './endpoint-thread.js';

/** A call that has taken longer is heavy: whatever joins it waits for its pauses. */
const LIGHT_MILLISECONDS = 10;
/** How many light calls a thread takes before one that is at heavy work gets its share. */
const WEIGHT_OF_HEAVY = 16;
/** A thread that has been silent for longer may be in a step that cannot pause, such as the parsing of a huge query. */
const SILENT_MILLISECONDS = 50;
const HEAD_START_MILLISECONDS = 20;

export interface PoolMember {
  readonly thread: EndpointThread;
  readonly opened: Promise<unknown>;
}

/** Query threads, started as the load calls for them. Each runs any number of queries in turns. */
export class QueryPool {
  readonly #members = new Map<number, PoolMember>();
  #isClosed = false;

  /** @param start Starts the thread for a slot, from 1 to `size`. The slot of a thread that has died is used again. */
  constructor(
    private readonly size: number,
    private readonly start: (slot: number) => PoolMember,
  ) {}

  /** Resolves once there is a thread to take queries. */
  async ready(): Promise<void> {
    if (this.#openChannels().length > 0) return;
    // A thread that is dying holds its slot until it has exited.
    const dying = [...this.#members.values()].filter(({ thread }) => thread.channel.hasFailed);
    if (dying.length > 0) await Promise.all(dying.map(({ thread }) => thread.exited));
    this.#grow();
    const [member] = this.#members.values();
    await member?.opened;
  }

  /** Calls the least busy thread. Among equals it is the oldest, whose cache is the warmest. */
  async call<Result>(method: string, ...args: unknown[]): Promise<Result> {
    let channel = this.#leastBusy();
    if (channel && channel.pendingCalls > 0) this.#grow();
    if (channel && channel.silentMilliseconds > SILENT_MILLISECONDS) channel = await this.#firstToListen(channel);
    if (!channel) {
      await this.ready();
      channel = this.#leastBusy();
    }
    if (!channel) throw new StorageError('the store is closed');
    return channel.call(method, ...args);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const members = [...this.#members.values()];
    await Promise.allSettled(members.map(({ opened }) => opened));
    await Promise.all(members.map(({ thread }) => thread.close()));
  }

  /** A call cannot be taken back from a thread, so it waits for one that shows that it listens. The least busy has a head start. */
  async #firstToListen(leastBusy: Channel): Promise<Channel | undefined> {
    const listening = [...this.#members.values()].map(async ({ thread, opened }) => {
      await opened;
      if (thread.channel !== leastBusy) await sleep(HEAD_START_MILLISECONDS);
      await thread.ping();
      if (!thread.isOpen) throw new StorageError('the thread has ended');
      return thread.channel;
    });
    return Promise.any(listening).catch(() => undefined);
  }

  #leastBusy(): Channel | undefined {
    let least: Channel | undefined;
    for (const { thread } of this.#members.values()) {
      if (thread.isOpen && (!least || loadOf(thread.channel) < loadOf(least))) least = thread.channel;
    }
    return least;
  }

  #openChannels(): Channel[] {
    return [...this.#members.values()].filter(({ thread }) => thread.isOpen).map(({ thread }) => thread.channel);
  }

  /** One at a time: by when it is ready, the rush may be over. */
  #grow(): void {
    const isStarting = this.#openChannels().length < this.#members.size;
    if (this.#isClosed || isStarting || this.#members.size === this.size) return;
    let slot = 1;
    while (this.#members.has(slot)) slot++;

    const { thread, opened } = this.start(slot);
    this.#members.set(slot, { thread, opened });
    opened.catch(() => thread.close()).catch(() => undefined);
    void thread.exited.then(() => this.#members.delete(slot));
  }
}

function loadOf({ pendingCalls, busySince }: Channel): number {
  if (busySince === undefined) return 0;
  return pendingCalls + (performance.now() - busySince > LIGHT_MILLISECONDS ? WEIGHT_OF_HEAVY : 0);
}
