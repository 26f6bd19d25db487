/** A user's token is 256 random bits, so a plain hash of it cannot be turned back by guessing. */
import { createHash, randomBytes } from 'node:crypto';
import type { TokenHolder } from '../../repository/accounts/account.js';
import type { Endpoint } from '../endpoint.js';

/** Tells these tokens from all others without a look into the store, also for a scanner of secrets. */
const USER_TOKEN_PREFIX = 'trimaran_';

export function isUserToken(token: string | undefined): token is `${typeof USER_TOKEN_PREFIX}${string}` {
  return token?.startsWith(USER_TOKEN_PREFIX) ?? false;
}

export function newToken(): { readonly id: string; readonly token: string; readonly hash: string } {
  const token = USER_TOKEN_PREFIX + randomBytes(32).toString('hex');
  return { id: randomBytes(6).toString('hex'), token, hash: hashOf(token) };
}

/** Nothing if the token is unknown, has been revoked or has expired. */
export async function holderOf(token: string, store: Pick<Endpoint, 'tokenHolder'>): Promise<TokenHolder | undefined> {
  const holder = await store.tokenHolder(hashOf(token));
  return holder && !hasExpired(holder) ? holder : undefined;
}

export function hasExpired({ expiresAt }: { readonly expiresAt?: string }): boolean {
  return expiresAt !== undefined && Date.parse(expiresAt) <= Date.now();
}

function hashOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
