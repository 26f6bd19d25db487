import { describeDiagnostic } from '../../model/model-error.js';
import { CancelledError, UsageError } from '../../base/errors.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import { sleep } from '../../base/maybe-promise.js';
import type { Account } from '../../repository/accounts/account.js';
import { Turns } from '../../base/turns.js';
import type { OpenedEndpoint } from '../endpoint.js';
import type { Catalog } from './catalog.js';
import {
  type CreatedRepository,
  type CreateOptions,
  DEFAULT_REPOSITORY,
  type OwnedRepositories,
  type RepositoryEntry,
  UnknownRepositoryError,
} from './repositories.js';

/** How long a use waits while every open repository is busy, and how often it looks. */
const ROOM_WAIT_MILLISECONDS = 10_000;
const ROOM_POLL_MILLISECONDS = 20;

export interface HeldRepository extends OpenedEndpoint {
  /** For work that goes on between uses, such as a job. */
  readonly isBusy?: () => boolean;
}

/** How repositories are reached: in this thread or in others. */
export interface RepositorySource<Opened = OpenedEndpoint> {
  readonly catalog: Catalog;
  readonly open: (name: string) => Promise<Opened>;
  /** Makes a store with the default model in an empty location. */
  readonly openNew: (location: string) => Promise<OpenedEndpoint>;
  /** Reads the users without holding the default repository, which a server may have. */
  readonly readAccounts?: () => Promise<Account[]>;
}

interface Slot<Opened> {
  readonly opening: Promise<Opened>;
  opened?: Opened;
  users: number;
  readonly identity?: string;
  /** It is settled when a repository is made, so it can be kept while that is open. */
  isPrivate?: boolean;
}

/** Opens a repository when it is used, and closes the one that has been idle longest when there are too many. */
export class OpenRepositories<Opened extends HeldRepository = OpenedEndpoint> implements OwnedRepositories<Opened> {
  /** The least recently used first. */
  readonly #slots = new Map<string, Slot<Opened>>();
  /** The closing or dropping that a use must wait for. It never rejects. */
  readonly #endings = new Map<string, Promise<unknown>>();
  readonly #admissions = new Turns();
  readonly #creations = new Turns();
  #isClosed = false;

  constructor(
    private readonly source: RepositorySource<Opened>,
    private readonly limits: Limits,
  ) {}

  /** Besides the default one. */
  get openCount(): number {
    return this.#slots.size - Number(this.#slots.has(DEFAULT_REPOSITORY));
  }

  async list(): Promise<RepositoryEntry[]> {
    const names = [DEFAULT_REPOSITORY, ...(await this.source.catalog.names())];
    return names.map((name) => ({ name, isOpen: name === DEFAULT_REPOSITORY || this.#slots.has(name) }));
  }

  create(name: string, { model, isPrivate }: CreateOptions & { isPrivate?: boolean } = {}): Promise<CreatedRepository> {
    return this.#creations.take(async () => {
      this.#refuseIfClosed();
      await this.#endings.get(name);
      const fill = async (location: string) => {
        // They may be left from a repository whose folder was removed, or have come with a backup.
        await this.#withdrawGrantsOn(name);
        return this.#fill(location, model);
      };
      const warnings = await this.source.catalog.create(name, fill, isPrivate ?? (await this.#isUser(name)));
      return { name, isOpen: false, warnings };
    });
  }

  async close(name: string): Promise<void> {
    if (name === DEFAULT_REPOSITORY) throw new UsageError('the default repository cannot be closed');
    await this.#end(name, () => this.#requireKnown(name));
  }

  async drop(name: string): Promise<void> {
    if (name === DEFAULT_REPOSITORY) throw new UsageError('the default repository cannot be dropped; clear it instead');
    await this.#end(name, async () => {
      await this.#requireKnown(name);
      await this.#withdrawGrantsOn(name);
      await this.source.catalog.drop(name);
    });
  }

  /** Closes it if it has been dropped elsewhere, whether or not there is a new one of its name. */
  async closeIfGone(name: string): Promise<void> {
    const slot = this.#slots.get(name);
    if (slot?.identity === undefined) return;
    const isGone = slot.identity !== (await this.source.catalog.identityOf?.(name));
    if (isGone && this.#slots.get(name) === slot) await this.#end(name).catch(() => undefined);
  }

  async isPrivate(name: string): Promise<boolean> {
    if (name === DEFAULT_REPOSITORY) return false;
    const slot = this.#slots.get(name);
    if (slot?.isPrivate !== undefined) return slot.isPrivate;
    const { catalog } = this.source;
    const isUnmarked = (await catalog.has(name)) && !(await catalog.isPrivate(name));
    const isPrivate = !isUnmarked || (await this.#isUser(name));
    // Another's backup has been restored under a user's name. The mark is for its own backups; the name keeps it private.
    if (isUnmarked && isPrivate) await catalog.makePrivate(name).catch(() => undefined);
    if (slot) slot.isPrivate = isPrivate;
    return isPrivate;
  }

  makePrivate(name: string): Promise<void> {
    return this.source.catalog.makePrivate(name);
  }

  async use<Result>(name: string, work: (opened: Opened) => Promise<Result>): Promise<Result> {
    const slot = this.#enter(name) ?? (await this.#admit(name));
    try {
      return await work(slot.opened ?? (await this.#whenOpen(name, slot)));
    } finally {
      slot.users--;
    }
  }

  async closeAll(): Promise<void> {
    this.#isClosed = true;
    await this.#creations.idle();
    const closings = [...this.#slots.keys()].map((name) => this.#end(name));
    await Promise.allSettled([...closings, ...this.#endings.values()]);
    await Promise.all(closings);
  }

  #accounts(): Promise<Account[]> {
    const { readAccounts } = this.source;
    if (readAccounts && !this.#slots.has(DEFAULT_REPOSITORY)) return readAccounts();
    return this.use(DEFAULT_REPOSITORY, ({ endpoint }) => endpoint.accounts());
  }

  async #isUser(name: string): Promise<boolean> {
    return (await this.#accounts()).some((user) => user.name === name);
  }

  async #withdrawGrantsOn(repository: string): Promise<void> {
    const grants = (await this.#accounts()).flatMap((user) => user.grants);
    if (!grants.some((grant) => grant.repository === repository)) return;
    await this.use(DEFAULT_REPOSITORY, ({ endpoint }) => endpoint.changeAccounts({ kind: 'withdrawAll', repository }));
  }

  async #fill(location: string, model: string | undefined): Promise<string[]> {
    const { endpoint } = await this.source.openNew(location);
    try {
      if (model === undefined) return [];
      return (await endpoint.setModel({ text: model })).diagnostics.map(describeDiagnostic);
    } finally {
      await endpoint.close();
    }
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
      await this.#requireKnown(name);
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
    if (needsRoom && this.openCount >= this.limits.openRepositories) {
      const idle = this.#longestIdle();
      if (idle === undefined) return undefined;
      // A failure to close another repository is not this caller's to hear of.
      await this.#end(idle).catch(() => undefined);
    }
    this.#refuseIfClosed();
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
      await this.#requireKnown(name); // it may have been dropped meanwhile
      throw error;
    }
  }

  #longestIdle(): string | undefined {
    for (const [name, { users, opened }] of this.#slots) {
      if (name !== DEFAULT_REPOSITORY && users === 0 && !opened?.isBusy?.()) return name;
    }
    return undefined;
  }

  /** Closes a repository, and keeps it closed until `afterwards` is done. */
  #end(name: string, afterwards?: () => Promise<void>): Promise<void> {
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

  async #requireKnown(name: string): Promise<void> {
    if (!(await this.source.catalog.has(name))) throw new UnknownRepositoryError(name);
  }

  #refuseIfClosed(): void {
    if (this.#isClosed) throw new CancelledError('the repositories have been closed');
  }
}
