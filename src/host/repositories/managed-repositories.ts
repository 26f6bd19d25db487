import { UsageError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import { Turns } from '../../base/turns.js';
import { describeDiagnostic } from '../../model/model-error.js';
import type { Account } from '../../repository/accounts/account.js';
import type { OpenedEndpoint } from '../endpoint.js';
import { requireKnown } from './catalog.js';
import { type HeldRepository, OpenRepositories, repositoriesClosed } from './open-repositories.js';
import {
  type CreatedRepository,
  type CreateOptions,
  DEFAULT_REPOSITORY,
  type OwnedRepositories,
  type RepositoryEntry,
} from './repositories.js';
import type { RepositorySource } from './repository-source.js';

/** Creates and drops repositories, and keeps their grants and private marks in step with the users. */
export class ManagedRepositories<Opened extends HeldRepository = OpenedEndpoint> implements OwnedRepositories<Opened> {
  readonly #open: OpenRepositories<Opened>;
  readonly #creations = new Turns();
  /** It is settled when a repository is made, so it can be kept while that is open. */
  readonly #isPrivateByOpening = new WeakMap<object, boolean>();
  #isClosed = false;

  constructor(
    private readonly source: RepositorySource<Opened>,
    limits: Limits,
  ) {
    this.#open = new OpenRepositories(source, limits);
  }

  /** Besides the default one. */
  get openCount(): number {
    return this.#open.count;
  }

  async list(): Promise<RepositoryEntry[]> {
    const names = [DEFAULT_REPOSITORY, ...(await this.source.catalog.names())];
    return names.map((name) => ({ name, isOpen: name === DEFAULT_REPOSITORY || this.#open.has(name) }));
  }

  create(name: string, { model, isPrivate }: CreateOptions & { isPrivate?: boolean } = {}): Promise<CreatedRepository> {
    return this.#creations.take(async () => {
      if (this.#isClosed) throw repositoriesClosed();
      await this.#open.whenSettled(name);
      const fill = async (location: string) => {
        // They may be left from a repository whose folder was removed, or have come with a backup.
        await this.#withdrawGrantsOn(name);
        return this.#fill(location, model);
      };
      const warnings = await this.source.catalog.create(name, fill, isPrivate ?? (await this.#isUser(name)));
      return { name, isOpen: false, warnings };
    });
  }

  use<Result>(name: string, work: (opened: Opened) => Promise<Result>): Promise<Result> {
    return this.#open.use(name, work);
  }

  async close(name: string): Promise<void> {
    if (name === DEFAULT_REPOSITORY) throw new UsageError('the default repository cannot be closed');
    await this.#open.close(name, () => requireKnown(this.source.catalog, name));
  }

  async drop(name: string): Promise<void> {
    if (name === DEFAULT_REPOSITORY) throw new UsageError('the default repository cannot be removed; clear it instead');
    await this.#open.close(name, async () => {
      await requireKnown(this.source.catalog, name);
      await this.#withdrawGrantsOn(name);
      await this.source.catalog.drop(name);
    });
  }

  async isPrivate(name: string): Promise<boolean> {
    if (name === DEFAULT_REPOSITORY) return false;
    // Another server may have dropped it, and made another user's of that name.
    await this.#open.closeIfGone(name);
    const opening = this.#open.openingOf(name);
    const known = opening && this.#isPrivateByOpening.get(opening);
    if (known !== undefined) return known;
    const { catalog } = this.source;
    const isUnmarked = (await catalog.has(name)) && !(await catalog.isPrivate(name));
    const isPrivate = !isUnmarked || (await this.#isUser(name));
    // Another's backup has been restored under a user's name. The mark is for its own backups; the name keeps it private.
    if (isUnmarked && isPrivate) await catalog.makePrivate(name).catch(() => undefined);
    if (opening) this.#isPrivateByOpening.set(opening, isPrivate);
    return isPrivate;
  }

  makePrivate(name: string): Promise<void> {
    return this.source.catalog.makePrivate(name);
  }

  async closeAll(): Promise<void> {
    this.#isClosed = true;
    await this.#creations.idle();
    await this.#open.closeAll();
  }

  #accounts(): Promise<Account[]> {
    const { readAccounts } = this.source;
    if (readAccounts && !this.#open.has(DEFAULT_REPOSITORY)) return readAccounts();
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
}
