import { ConflictError, UsageError } from '../../base/errors.js';
import { Turns } from '../../base/turns.js';
import { type AccountChange, accountNamed } from '../../repository/accounts/account-changes.js';
import type { Account, Grant } from '../../repository/accounts/account.js';
import { parseDuration } from '../parse-duration.js';
import { DEFAULT_REPOSITORY, type OwnedRepositories, UnknownRepositoryError } from '../repositories/repositories.js';
import { newToken } from './user-tokens.js';
import type { IssuedToken, TokenOptions, Users } from './users.js';

const LONGEST_LABEL = 200;
const LONGEST_LIFE_YEARS = 100;
const MILLISECONDS_PER_YEAR = 365.25 * 24 * 3_600_000;

/** The users that are stored in the default repository. */
export class StoredUsers implements Users {
  /** For the changes that take more than one step. */
  readonly #turns = new Turns();

  constructor(private readonly repositories: OwnedRepositories) {}

  list(): Promise<Account[]> {
    return this.repositories.use(DEFAULT_REPOSITORY, ({ endpoint }) => endpoint.accounts());
  }

  /** The repository comes first, so that a user can never come by one that somebody else has filled. */
  create(user: string): Promise<Account> {
    return this.#turns.take(async () => {
      const isTaken = (await this.list()).some(({ name }) => name === user);
      if (isTaken) throw new ConflictError(`the user ${user} exists already`);
      await this.repositories.create(user, { isPrivate: true });
      const createdAt = new Date().toISOString();
      try {
        await this.#change({ kind: 'addUser', user, createdAt });
      } catch (error) {
        await this.repositories.drop(user);
        throw error;
      }
      return { name: user, createdAt, grants: [], tokens: [] };
    });
  }

  remove(user: string): Promise<void> {
    return this.#turns.take(async () => {
      accountNamed(await this.list(), user);
      // One that was restored or made anew has been private only by having the user's name.
      await this.repositories.makePrivate(user);
      await this.#change({ kind: 'removeUser', user });
    });
  }

  async issueToken(user: string, { expiresIn, label }: TokenOptions = {}): Promise<IssuedToken> {
    if (label !== undefined && label.length > LONGEST_LABEL) {
      throw new UsageError(`a token's label has at most ${LONGEST_LABEL} characters`);
    }
    const { id, token, hash } = newToken();
    const now = new Date();
    const facts = { id, label, createdAt: now.toISOString(), expiresAt: expiryOf(now, expiresIn) };
    await this.#change({ kind: 'addToken', user, token: { ...facts, hash } });
    return { ...facts, token };
  }

  revokeToken(user: string, id: string): Promise<void> {
    return this.#change({ kind: 'revokeToken', user, id });
  }

  async grant(user: string, { repository, role }: Grant): Promise<void> {
    accountNamed(await this.list(), user);
    if (repository === user) throw new UsageError(`${user} is the admin of the repository ${user}, and needs no grant`);
    const exists = (await this.repositories.list()).some(({ name }) => name === repository);
    if (!exists) throw new UnknownRepositoryError(repository);
    await this.#change({ kind: 'grant', user, repository, role });
  }

  withdraw(user: string, repository: string): Promise<void> {
    return this.#change({ kind: 'withdraw', user, repository });
  }

  #change(change: AccountChange): Promise<void> {
    return this.repositories.use(DEFAULT_REPOSITORY, ({ endpoint }) => endpoint.changeAccounts(change));
  }
}

function expiryOf(now: Date, expiresIn: string | undefined): string | undefined {
  if (expiresIn === undefined) return undefined;
  const milliseconds = parseDuration(expiresIn);
  if (milliseconds < 1 || milliseconds > LONGEST_LIFE_YEARS * MILLISECONDS_PER_YEAR) {
    throw new UsageError(
      `a token lasts from 1 ms to ${LONGEST_LIFE_YEARS} years; give no time for one that never expires`,
    );
  }
  return new Date(now.getTime() + milliseconds).toISOString();
}
