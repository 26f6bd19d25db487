/** The changes to the list of users, as data that can cross threads. */
import { ConflictError, NotFoundError } from '../../base/errors.js';
import { excerpt } from '../../formats/problems.js';
import type { Grant, StoredAccount, StoredToken } from './account.js';

type UserChange = { readonly user: string } & (
  | { readonly kind: 'addToken'; readonly token: StoredToken }
  | { readonly kind: 'revokeToken'; readonly id: string }
  | ({ readonly kind: 'grant' } & Grant)
  | { readonly kind: 'withdraw'; readonly repository: string }
);

export type AccountChange =
  | UserChange
  | { readonly kind: 'addUser'; readonly user: string; readonly createdAt: string }
  | { readonly kind: 'removeUser'; readonly user: string }
  | { readonly kind: 'withdrawAll'; readonly repository: string };

/** Keeps the list sorted by name. */
export function changedAccounts(accounts: readonly StoredAccount[], change: AccountChange): StoredAccount[] {
  if (change.kind === 'withdrawAll') return accounts.map((account) => withoutGrant(account, change.repository));
  const { user } = change;
  if (change.kind === 'addUser') {
    if (accounts.some(({ name }) => name === user)) throw new ConflictError(`the user ${user} exists already`);
    const added = { name: user, createdAt: change.createdAt, grants: [], tokens: [] };
    return [...accounts, added].sort((left, right) => (left.name < right.name ? -1 : 1));
  }

  const account = accountNamed(accounts, user);
  if (change.kind !== 'removeUser') return accounts.map((each) => (each === account ? changed(each, change) : each));
  return accounts.filter((other) => other !== account).map((other) => withoutGrant(other, user));
}

export function accountNamed<Named extends { name: string }>(accounts: readonly Named[], user: string): Named {
  const account = accounts.find(({ name }) => name === user);
  if (!account) throw new NotFoundError(`there is no user ${excerpt(user)}`);
  return account;
}

function changed(account: StoredAccount, change: UserChange): StoredAccount {
  switch (change.kind) {
    case 'addToken':
      return { ...account, tokens: [...account.tokens, change.token] };
    case 'revokeToken': {
      const tokens = account.tokens.filter(({ id }) => id !== change.id);
      // The id is not quoted, since it may be the token itself by mistake.
      if (tokens.length === account.tokens.length) throw new NotFoundError(`${account.name} has no token with this id`);
      return { ...account, tokens };
    }
    case 'grant': {
      const { repository, role } = change;
      return { ...account, grants: [...withoutGrant(account, repository).grants, { repository, role }] };
    }
    case 'withdraw':
      if (account.grants.some(({ repository }) => repository === change.repository)) {
        return withoutGrant(account, change.repository);
      }
      throw new NotFoundError(`${account.name} has no grant on ${excerpt(change.repository)}`);
    default:
      return change satisfies never;
  }
}

function withoutGrant(account: StoredAccount, repository: string): StoredAccount {
  return { ...account, grants: account.grants.filter((grant) => grant.repository !== repository) };
}
