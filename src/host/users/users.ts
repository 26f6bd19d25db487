/** A server's users, as the command line, the routes and a remote client all see them. */
import type { Account, Grant, TokenFacts } from '../../repository/accounts/account.js';

export interface TokenOptions {
  /** Such as `30d` or `12h`. Without it, the token holds until it is revoked. */
  readonly expiresIn?: string;
  /** What it is for. */
  readonly label?: string;
}

export interface IssuedToken extends TokenFacts {
  /** It is not stored, so this is the only time that it is shown. */
  readonly token: string;
}

/** A name that nobody has is a `NotFoundError`. */
export interface Users {
  /** Sorted by name. */
  list(): Promise<Account[]>;
  /** With a new, private repository of the same name. */
  create(user: string): Promise<Account>;
  /** Their tokens and grants go, and all grants on their repository. That stays, for the admin alone. */
  remove(user: string): Promise<void>;
  issueToken(user: string, options?: TokenOptions): Promise<IssuedToken>;
  revokeToken(user: string, id: string): Promise<void>;
  /** It takes the place of the user's earlier grant on that repository. */
  grant(user: string, grant: Grant): Promise<void>;
  withdraw(user: string, repository: string): Promise<void>;
}
