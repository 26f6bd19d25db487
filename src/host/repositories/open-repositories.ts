import { CancelledError } from '../../base/errors.js';
import { sleep } from '../../base/event-loop.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import { Turns } from '../../base/turns.js';
import type { OpenedEndpoint } from '../endpoint.js';
import { requireKnown } from './catalog.js';
import { DEFAULT_REPOSITORY } from './repositories.js';
import type { RepositorySource } from './repository-source.js';

/** How long a use waits while every open repository is busy, and how often it looks. */
const ROOM_WAIT_MILLISECONDS = 10_000;
const ROOM_POLL_MILLISECONDS = 20;

export interface HeldRepository extends OpenedEndpoint {
  /** For work that goes on between uses, such as a job. */
  readonly isBusy?: () => boolean;
}

interface Slot<Opened> {
  readonly opening: Promise<Opened>;
  opened?: Opened;
  users: number;
  readonly identity?: string;
}

/** Opens a repository when it is used, and closes the one that has been idle longest when there are too many. */
export class OpenRepositories<Opened extends HeldRepository> {
  /** The least recently used first. */
  readonly #slots = new Map<string, Slot<Opened>>();
  /** The closing or dropping that a use must wait for. It never rejects. */
  readonly #endings = new Map<string, Promise<unknown>>();
  readonly #admissions = new Turns();
  #isClosed = false;

  constructor(
    private readonly source: Pick<RepositorySource<Opened>, 'catalog' | 'open'>,
    private readonly limits: Limits,
  ) {}

  /** Besides the default one. */
  get count(): number {
    return this.#slots.size - Number(this.#slots.has(DEFAULT_REPOSITORY));
  }

  has(name: string): boolean {
    return this.#slots.has(name);
  }

  /** The same value for as long as it stays open. Nothing if it is not. */
  openingOf(name: string): object | undefined {
    return this.#slots.get(name)?.opening;
  }

  /** Resolves when it is not being closed or dropped. */
  async whenSettled(name: string): Promise<void> {
    await this.#endings.get(name);
  }

  /** Closes it if it has been dropped elsewhere, whether or not there is a new one of its name. */
  async closeIfGone(name: string): Promise<void> {
    const slot = this.#slots.get(name);
    if (slot?.identity === undefined) return;
    const isGone = slot.identity !== (await this.source.catalog.identityOf?.(name));
    if (isGone && this.#slots.get(name) === slot) await this.close(name).catch(() => undefined);
  }

  async use<Result>(name: string, work: (opened: Opened) => Promise<Result>): Promise<Result> {
    const slot = this.#enter(name) ?? (await this.#admit(name));
    try {
      return await work(slot.opened ?? (await this.#whenOpen(name, slot)));
    } finally {
      slot.users--;
    }
  }

  /** Closes a repository, and keeps it closed until `afterwards` is done. */
  close(name: string, afterwards?: () => Promise<void>): Promise<void> {
    const [slot, earlier] = [this.#slots.get(name), this.#endings.get(name)];
    this.#slots.delete(name);
    const work = (async () => {
      await earlier;
      const opened = await slot?.opening.catch(() => undefined);
      await opened?.endpoint.close();
      await afterwards?.();
    })();
    const forget = () => this.#endings.get(name) === ending && this.#endings.delete(name);
    const ending: Promise<unknown> = work.then(forget, forget);
    this.#endings.set(name, ending);
    return work;
  }

  async closeAll(): Promise<void> {
    this.#isClosed = true;
    const closings = [...this.#slots.keys()].map((name) => this.close(name));
    await Promise.allSettled([...closings, ...this.#endings.values()]);
    await Promise.all(closings);
  }

  #enter(name: string): Slot<Opened> | undefined {
    const slot = this.#slots.get(name);
    if (!slot) return undefined;
    slot.users++;
    this.#slots.delete(name);
    this.#slots.set(name, slot);
    return slot;
  }

  /** One at a time, so that two never take the same room. The opening itself, which may be long, is outside the turn. */
  async #admit(name: string): Promise<Slot<Opened>> {
    const giveUpAt = performance.now() + ROOM_WAIT_MILLISECONDS;
    for (;;) {
      await this.#endings.get(name);
      await requireKnown(this.source.catalog, name);
      const identity = name === DEFAULT_REPOSITORY ? undefined : await this.source.catalog.identityOf?.(name);
      const slot = await this.#admissions.take(() => this.#tryToAdmit(name, identity));
      if (slot) return slot;
      if (performance.now() > giveUpAt) {
        throw new CancelledError(pastLimit('too many repositories are in use', 'openRepositories', this.limits));
      }
      await sleep(ROOM_POLL_MILLISECONDS);
    }
  }

  async #tryToAdmit(name: string, identity?: string): Promise<Slot<Opened> | undefined> {
    const needsRoom = name !== DEFAULT_REPOSITORY && !this.#slots.has(name);
    if (needsRoom && this.count >= this.limits.openRepositories) {
      const idle = this.#longestIdle();
      if (idle === undefined) return undefined;
      // A failure to close another repository is not this caller's to hear of.
      await this.close(idle).catch(() => undefined);
    }
    if (this.#isClosed) throw repositoriesClosed();
    return this.#endings.has(name) ? undefined : (this.#enter(name) ?? this.#open(name, identity));
  }

  #open(name: string, identity?: string): Slot<Opened> {
    const slot: Slot<Opened> = { opening: this.source.open(name), users: 1, identity };
    this.#slots.set(name, slot);
    slot.opening.then(
      (opened) => (slot.opened = opened),
      () => this.#slots.get(name) === slot && this.#slots.delete(name),
    );
    return slot;
  }

  async #whenOpen(name: string, { opening }: Slot<Opened>): Promise<Opened> {
    try {
      return await opening;
    } catch (error) {
      await requireKnown(this.source.catalog, name); // it may have been dropped meanwhile
      throw error;
    }
  }

  #longestIdle(): string | undefined {
    for (const [name, { users, opened }] of this.#slots) {
      if (name !== DEFAULT_REPOSITORY && users === 0 && !opened?.isBusy?.()) return name;
    }
    return undefined;
  }
}

export function repositoriesClosed(): CancelledError {
  return new CancelledError('the repositories have been closed');
}
