/** Sends commits to OpenSearch in the background, and keeps house there. No write waits for it. */
import { abortedWhen, Deadline } from '../../../../base/deadline.js';
import { messageOf } from '../../../../base/errors.js';
import type { KeeperContext } from '../../../../model/index-keeper.js';
import { ownerIn } from '../cluster.js';
import { ForeignIndexError } from '../delivery.js';
import type { IndexLink } from '../index-link.js';
import { OpenSearchEngine } from '../open-search-engine.js';
import { Housekeeper } from './housekeeper.js';
import { linksOf } from './links.js';
import { takeNewName } from './owner.js';

/** Trimming is a commit, so it waits until it is worth one. */
const FEWEST_ROWS_TO_TRIM = 256;
/** Commits that come close together share a delivery. */
const MILLISECONDS_AFTER_COMMIT = 50;
/** Finds what another server left undelivered, and an index that somebody has deleted. */
const MILLISECONDS_BETWEEN_ROUNDS = 30_000;
const FIRST_RETRY_MILLISECONDS = 500;
/** Closing waits for a delivery while it makes progress, but not for ever. */
const CLOSING_MILLISECONDS = { stalled: 3000, inAll: 20_000 };

export class Deliverer {
  readonly #housekeeper: Housekeeper;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dueAt = Infinity;
  #round: Promise<void> | undefined;
  #hasNewCommit = false;
  #isInUse = false;
  #failures = 0;
  #progressAt = 0;
  #closingAt: number | undefined;
  /** What ended the last round early. */
  problem: string | undefined;

  constructor(private readonly context: KeeperContext) {
    this.#housekeeper = new Housekeeper(context);
  }

  /** On opening and before an index build. A store that has never used OpenSearch gets no timer. */
  async checkUse(): Promise<void> {
    this.#isInUse ||= (await this.context.store.read(ownerIn)) !== undefined;
  }

  /** After an index job. */
  start(): void {
    this.#housekeeper.expectLeftovers();
    this.wake();
  }

  wake(): void {
    // Another server may have changed the model.
    this.#isInUse ||= this.context.indexesInUse().some((index) => OpenSearchEngine.of(index));
    if (!this.#isInUse) return;
    this.#hasNewCommit = true;
    if (this.#failures === 0) this.#schedule(MILLISECONDS_AFTER_COMMIT);
  }

  async stop(isLastUse: boolean): Promise<void> {
    if (!this.#isInUse || this.#closingAt !== undefined) return;
    this.#closingAt = this.#progressAt = performance.now();
    clearTimeout(this.#timer);
    await this.#round;
    await this.#attempt(async (deadline) => {
      if (!isLastUse) await this.#deliverAll(deadline);
      await (isLastUse ? this.#housekeeper.deleteAll(deadline) : this.#housekeeper.tidy(deadline));
    });
  }

  #schedule(milliseconds: number): void {
    const dueAt = performance.now() + milliseconds;
    if (this.#round || this.#closingAt !== undefined || dueAt >= this.#dueAt) return;
    clearTimeout(this.#timer);
    this.#dueAt = dueAt;
    this.#timer = setTimeout(() => {
      this.#round = this.#runRound();
    }, milliseconds);
    (this.#timer as { unref?: () => void }).unref?.();
  }

  async #runRound(): Promise<void> {
    this.#hasNewCommit = false;
    await this.#attempt(async (deadline) => {
      await this.#deliverAll(deadline);
      this.#housekeeper.tidyInBackground(deadline);
    });
    this.#round = undefined;
    this.#dueAt = Infinity;
    this.#schedule(this.#nextDelay());
  }

  #nextDelay(): number {
    if (this.#failures === 0) return this.#hasNewCommit ? MILLISECONDS_AFTER_COMMIT : MILLISECONDS_BETWEEN_ROUNDS;
    return Math.min(FIRST_RETRY_MILLISECONDS * 2 ** (this.#failures - 1), MILLISECONDS_BETWEEN_ROUNDS);
  }

  async #attempt(work: (deadline: Deadline) => Promise<void>): Promise<void> {
    try {
      await work(new Deadline({ signal: abortedWhen(() => this.#isOverdue()) }));
      [this.problem, this.#failures] = [undefined, 0];
    } catch (error) {
      // The outbox keeps what was not delivered, and the status shows why.
      this.problem = messageOf(error);
      this.#failures++;
    }
  }

  #isOverdue(): boolean {
    if (this.#closingAt === undefined) return false;
    const { stalled, inAll } = CLOSING_MILLISECONDS;
    return performance.now() > Math.min(this.#progressAt + stalled, this.#closingAt + inAll);
  }

  /** A cluster that is down does not hold up the others. */
  async #deliverAll(deadline: Deadline): Promise<void> {
    const indexes = await this.context.store.read((snapshot) => this.context.indexesIn(snapshot));
    const owner = await this.context.store.read(ownerIn);
    const outcomes = await Promise.allSettled(linksOf(indexes).map((link) => this.#deliver(link, deadline)));
    const errors = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason as unknown] : []));
    if (errors.length === 0) return;
    if (!errors.some((error) => error instanceof ForeignIndexError)) throw errors[0];
    await takeNewName(this.context.store, owner?.id);
    await this.#deliverAll(deadline);
  }

  async #deliver(link: IndexLink, deadline: Deadline): Promise<void> {
    const { outbox, index } = await this.context.store.read((snapshot) => {
      const outbox = link.outboxIn(snapshot);
      return { outbox, index: link.remoteIndex(outbox, snapshot, deadline) };
    });
    const { generation, last } = outbox.state;
    if (last === 0) return;
    const onProgress = () => (this.#progressAt = performance.now());
    const marker = await link.delivery(index, outbox, { onProgress }).reach(last);
    if (!marker) return;
    await this.#housekeeper.pointAlias(link, index, marker);
    await this.#trim(link, generation, marker.progress.reached, deadline);
  }

  async #trim(link: IndexLink, generation: string, reached: number, deadline: Deadline): Promise<void> {
    const isWorthIt = () =>
      this.context.store.read(async (snapshot) => {
        const outbox = link.outboxIn(snapshot);
        return outbox.state.generation === generation && (await outbox.countTrimmable(reached)) >= FEWEST_ROWS_TO_TRIM;
      });
    while (await isWorthIt()) {
      await this.context.store.write(
        async (transaction) => {
          const outbox = link.outboxIn(transaction.snapshot);
          if (outbox.state.generation !== generation) return;
          transaction.setSection(link.node.sectionName, await outbox.trim(reached));
        },
        { deadline, isRepeatable: true },
      );
    }
  }
}
