/**
 * One user's place in a shared store: a standing lease, so that a snapshot costs no write, and its turns.
 * A member that stays silent is removed by the others. It can then never commit, and goes on under a new name.
 */
import { UnavailableError } from '../../../base/errors.js';
import { sleep } from '../../../base/event-loop.js';
import { Leases } from '../../leases.js';
import type { TurnName } from '../backend.js';
import { type Roll, type RootDocument, TURN_NAMES } from './root-document.js';

const FIRST_POLL_MILLISECONDS = 2;
const LONGEST_POLL_MILLISECONDS = 200;
const POLL_GROWTH = 1.3;

export class Membership {
  /** Whether a lease has ever been lost, so that a missing block need not be damage. */
  hasLapsed = false;
  #name = '';
  #doubtedName: string | undefined;
  readonly #leases = new Leases();
  /** The newest version that is known to be committed. */
  #newest = 0;
  /** The name under which each turn is held or awaited. */
  readonly #turns = new Map<TurnName, string>();
  #lastSeen = 0;
  #trustedUntil = 0;
  #rejoining: Promise<void> | undefined;
  readonly #dequeuing = new Map<TurnName, Promise<void>>();

  constructor(
    private readonly root: RootDocument,
    readonly leaseMilliseconds: number,
  ) {}

  get name(): string {
    return this.#name;
  }

  get newestVersion(): number {
    return this.#newest;
  }

  /** False if what a turn has kept out may have happened meanwhile. */
  get holdsItsTurns(): boolean {
    return [...this.#turns.values()].every((name) => name === this.#name);
  }

  async join(): Promise<void> {
    const name = crypto.randomUUID();
    const { version, members } = await this.root.join(name);
    this.#name = name;
    this.#lastSeen = Number(members[name]?.seen);
    this.learn(version);
  }

  learn(version: number): void {
    this.#newest = Math.max(this.#newest, version);
  }

  /** For `newestVersion` or a later one, or one that is held already. */
  hold(version: number): () => void {
    return this.#leases.hold(version);
  }

  /** Says that it is alive and what it still reads, and removes the members that have gone silent. */
  async renew(): Promise<Roll> {
    await this.#rejoining;
    const name = this.#name;
    const roll = await this.root.renew(name, Math.min(this.#newest, this.#leases.oldest()));
    if (!roll) {
      await this.#startOver(name);
      return this.renew();
    }
    this.learn(roll.version);
    await this.#removeSilent(roll, Number(roll.members[name]?.seen));
    for (const turn of TURN_NAMES) {
      // Left behind when the database could not be reached at the end of a turn.
      if (roll.turns[turn].includes(name) && !this.#turns.has(turn)) await this.#dequeue(turn, name);
    }
    return roll;
  }

  /** For a name under which a swap may still be on its way, and which must not be used again. */
  doubt(name: string): void {
    this.#doubtedName = name;
  }

  async giveUpDoubtedName(): Promise<void> {
    if (this.#doubtedName) await this.#startOver(this.#doubtedName);
  }

  /** First come, first served. One member takes a turn of one name only once at a time. */
  async takeTurn(turn: TurnName, check: () => void): Promise<() => Promise<void>> {
    const end = async () => {
      const name = this.#turns.get(turn);
      this.#turns.delete(turn);
      if (name) await this.#dequeue(turn, name);
    };
    try {
      while (!(await this.#waitInQueue(turn, this.#name, check))) await this.renew();
      return end;
    } catch (error) {
      // In an outage, leaving the queue would only double the wait. A later renewal does it.
      if (error instanceof UnavailableError) this.#turns.delete(turn);
      else await end();
      throw error;
    }
  }

  leave(): Promise<void> {
    return this.root.remove(this.#name);
  }

  /** Gives up this name, if it is still the present one. The others then clear up whatever it has left. */
  async #startOver(name: string): Promise<void> {
    if (name !== this.#name) return;
    this.hasLapsed = true;
    this.#rejoining ??= this.root
      .remove(name)
      .then(() => this.join())
      .finally(() => (this.#rejoining = undefined));
    await this.#rejoining;
  }

  /** False if it has lost its place. */
  async #waitInQueue(turn: TurnName, name: string, check: () => void): Promise<boolean> {
    this.#turns.set(turn, name);
    await this.#dequeuing.get(turn);
    let queue = await this.root.enqueue(name, turn);
    for (let pause = FIRST_POLL_MILLISECONDS; queue?.includes(name); pause *= POLL_GROWTH) {
      if (queue[0] === name) return true;
      check();
      await sleep(Math.min(pause, LONGEST_POLL_MILLISECONDS));
      queue = await this.root.queueFor(turn);
    }
    return false;
  }

  /** It never throws, since the work of the turn is done. A later renewal tries again. */
  #dequeue(turn: TurnName, name: string): Promise<void> {
    const before = this.#dequeuing.get(turn) ?? Promise.resolve();
    const done = before.then(() => this.root.dequeue(name, turn)).catch(() => undefined);
    this.#dequeuing.set(turn, done);
    return done;
  }

  async #removeSilent({ members }: Roll, now: number): Promise<void> {
    // After an outage of the database everyone looks silent, so the others get some time to come back.
    if (now - this.#lastSeen > this.leaseMilliseconds / 2) this.#trustedUntil = now + this.leaseMilliseconds / 2;
    this.#lastSeen = now;
    if (now < this.#trustedUntil) return;
    for (const [name, member] of Object.entries(members)) {
      if (member && now - Number(member.seen) > this.leaseMilliseconds) await this.root.remove(name, member.seen);
    }
  }
}

export function lapsedLease(consequence: string): UnavailableError {
  return new UnavailableError(`this server was out of touch with the store for too long, so ${consequence}; try again`);
}
