/** The one rule for who may do what in which repository. */
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import type { TokenHolder } from '../../repository/accounts/account.js';
import type { Caller, Role } from './tokens.js';

/** A repository, as far as rights go. */
export interface Scope {
  readonly name: string;
  /** Whether it is a user's, or was. */
  readonly isPrivate: boolean;
}

/** It also stands for the server itself, so no user is its admin. */
export const DEFAULT_SCOPE: Scope = { name: DEFAULT_REPOSITORY, isPrivate: false };

/** A user, or one whose role holds on the whole server. */
export type Identity = TokenHolder | Caller;

export function isUser(identity: Identity | undefined): identity is TokenHolder {
  return identity !== undefined && 'grants' in identity;
}

/** Apart from the anonymous reads that everyone may have. */
export function roleIn({ name, isPrivate }: Scope, identity: Identity | undefined): Role | undefined {
  if (!isUser(identity)) return isPrivate && identity?.role !== 'admin' ? undefined : identity?.role;
  if (isPrivate && identity.name === name) return 'admin';
  return identity.grants.find(({ repository }) => repository === name)?.role;
}
