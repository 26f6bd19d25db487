/** Bearer tokens, and whom each stands for. */
import { createHash, timingSafeEqual } from 'node:crypto';

/** Each may do all that the ones before it may. */
export const ROLES = ['read', 'write', 'admin'] as const;

export type Role = (typeof ROLES)[number];

/** Whoever sends a request, once known. It holds no secret, so it may be shown. */
export interface Caller {
  readonly role: Role;
  readonly name?: string;
}

export interface Credential extends Caller {
  readonly token: string;
}

export function includesRole(held: Role | undefined, needed: Role): boolean {
  return held !== undefined && ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** Keeps only digests, so nothing that prints it can show a token. */
export class Tokens {
  readonly #entries: readonly { readonly digest: Buffer; readonly caller: Caller }[];

  constructor(credentials: readonly Credential[]) {
    this.#entries = credentials.map(({ token, ...caller }) => ({ digest: digestOf(token), caller }));
  }

  get isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  /** All are compared, and digests have equal lengths, so the time tells nothing of any token. */
  callerWith(token: string): Caller | undefined {
    const given = digestOf(token);
    return this.#entries.filter(({ digest }) => timingSafeEqual(digest, given)).at(0)?.caller;
  }
}

function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
