import { Deadline } from '../../base/deadline.js';
import { changeJointly, type DataChange } from './joint-change.js';
import type { Transaction } from './transaction.js';
import type { Acknowledge, QueuedWrite, WriteQueue } from './write-queue.js';

/** How long finished writes wait for others to share their flush. */
const MOST_MILLISECONDS_PER_GROUP = 20;
/** Bounds the time and the memory of one joint change. */
const MOST_JOINED_WRITES = 256;

/** Writes that share a commit. Each is a step of one transaction, so one that fails leaves the others as they are. */
export class WriteGroup {
  /** Those that have been made. */
  readonly writes: QueuedWrite[] = [];
  readonly #acknowledgements: Acknowledge[] = [];

  constructor(
    readonly transaction: Transaction,
    private readonly queue: WriteQueue,
    private readonly mayJoin: (write: QueuedWrite) => boolean,
  ) {}

  /** Makes waiting writes, in their order, for as long as the first can wait for its commit. */
  async fill(): Promise<void> {
    const end = performance.now() + MOST_MILLISECONDS_PER_GROUP;
    let next = this.queue.waiting.at(0);
    while (next && this.mayJoin(next)) {
      if (!(await this.#makeJointly())) await this.#makeAlone();
      next = this.queue.waiting.at(0);
      if (next?.bulk || performance.now() >= end) return;
    }
  }

  acknowledge(): void {
    for (const acknowledge of this.#acknowledgements) acknowledge();
  }

  async #makeAlone(): Promise<void> {
    const write = this.queue.takeIf(this.mayJoin);
    if (!write) return;
    try {
      this.#acknowledgements.push(await this.transaction.inStep(write.run, write.deadline));
      this.writes.push(write);
    } catch (error) {
      write.fail(error);
    }
  }

  /** If that fails, each goes back to be made alone, which shows whose fault it is. */
  async #makeJointly(): Promise<boolean> {
    if (!this.queue.waiting.at(1)?.asData) return false;
    const { writes, lists } = await this.#takeDataWrites();
    if (writes.length === 0) return false;
    const make = async (step: Transaction) => {
      const counts = await changeJointly(step, lists);
      return writes.flatMap(({ asData }, position) => asData?.result(counts[position]) ?? []);
    };
    try {
      const firstDeadline = Deadline.firstOf(writes.flatMap(({ deadline }) => deadline ?? []));
      this.#acknowledgements.push(...(await this.transaction.inStep(make, firstDeadline)));
      this.writes.push(...writes);
      return true;
    } catch {
      this.#putBackToGoAlone(writes);
      return false;
    }
  }

  async #takeDataWrites(): Promise<{ writes: QueuedWrite[]; lists: (readonly DataChange[])[] }> {
    const writes: QueuedWrite[] = [];
    const lists: (readonly DataChange[])[] = [];
    while (writes.length < MOST_JOINED_WRITES) {
      const write = this.queue.takeIf((first) => first.asData !== undefined && this.mayJoin(first));
      if (!write) break;
      const changes = await write.asData?.changes(this.transaction.snapshot).catch(() => undefined);
      if (!changes) {
        this.#putBackToGoAlone([write]);
        break;
      }
      writes.push(write);
      lists.push(changes);
    }
    return { writes, lists };
  }

  #putBackToGoAlone(writes: readonly QueuedWrite[]): void {
    for (const write of writes) write.asData = undefined;
    this.queue.putBack(writes);
  }
}
