/** A user, as the store keeps one. */

export const GRANTED_ROLES = ['read', 'write'] as const;

export type GrantedRole = (typeof GRANTED_ROLES)[number];

export interface Grant {
  readonly repository: string;
  readonly role: GrantedRole;
}

/** All that may be shown of a token. Times are in ISO 8601. */
export interface TokenFacts {
  readonly id: string;
  readonly label?: string;
  readonly createdAt: string;
  readonly expiresAt?: string;
}

export interface StoredToken extends TokenFacts {
  readonly hash: string;
}

export interface Account<Token extends TokenFacts = TokenFacts> {
  /** Also that of the user's private repository. */
  readonly name: string;
  readonly createdAt: string;
  readonly grants: readonly Grant[];
  readonly tokens: readonly Token[];
}

export type StoredAccount = Account<StoredToken>;

/** Whom a token stands for, and until when. */
export interface TokenHolder extends Pick<Account, 'name' | 'grants'>, Pick<TokenFacts, 'expiresAt'> {}

export function withoutHashes(account: StoredAccount): Account {
  const tokens = account.tokens.map(({ id, label, createdAt, expiresAt }) => ({ id, label, createdAt, expiresAt }));
  return { ...account, tokens };
}
