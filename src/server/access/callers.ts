import type { Request } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { holderOf, isUserToken } from '../../host/users/user-tokens.js';
import type { TokenHolder } from '../../repository/accounts/account.js';
import type { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { whyNotLocal } from './local-request.js';
import { type Identity, isUser } from './role-in.js';
import { type Caller, type Credential, type Role, Tokens } from './tokens.js';

export interface CallerOptions {
  /** The name or address that the server listens on. */
  readonly host: string;
  /** Short for a credential with the role `admin`. */
  readonly token?: string;
  /** Once there is one, being local counts for nothing. */
  readonly credentials?: readonly Credential[];
}

/** The default repository. Without it there are no users. */
export type UserStore = Pick<Endpoint, 'tokenHolder' | 'accounts'>;

/** QLever's clients send their token so. */
export const TOKEN_PARAMETER = 'access-token';

export const LOCAL_USER: Caller = { role: 'admin' };

const tokensInParameters = new WeakMap<Request, string>();
const users = new WeakMap<Request, TokenHolder | undefined>();
const vouchedFor = new WeakMap<Request, Caller | undefined>();

/** Finds out who has sent a request: by the app's word, by its token, or by its being local. */
export class Callers {
  readonly #tokens: Tokens;
  readonly #host: string;

  constructor(
    options: CallerOptions,
    private readonly userStore?: UserStore,
  ) {
    this.#tokens = new Tokens(credentialsIn(options));
    this.#host = options.host;
  }

  /** Whether any local request is the admin's. */
  get trustsLocalRequests(): boolean {
    return this.#tokens.isEmpty;
  }

  async hasUsers(): Promise<boolean> {
    return Boolean((await this.userStore?.accounts())?.length);
  }

  /** Until this is done, a user's token counts as a wrong one. Any other request has nothing to wait for. */
  identify(request: Request): Promise<void> | undefined {
    const token = tokenIn(request);
    if (!this.userStore || !isUserToken(token) || this.#tokens.callerWith(token)) return undefined;
    return holderOf(token, this.userStore).then((user) => void users.set(request, user));
  }

  /** For QLever's clients, who are told of a wrong token even where none is needed. */
  async takeTokenFrom(request: Request, parameters: Parameters): Promise<void> {
    const token = parameters.one(TOKEN_PARAMETER) || tokenIn(request);
    if (!token || vouchedFor.has(request) || (this.#tokens.isEmpty && !isUserToken(token))) return;
    if ((tokenIn(request) ?? token) !== token) {
      throw new HttpError(
        400,
        `the parameter "${TOKEN_PARAMETER}" and the header "Authorization" have different tokens`,
      );
    }
    tokensInParameters.set(request, token);
    if (!users.has(request)) await this.identify(request);
    if (!this.identityOf(request)) throw new HttpError(403, wrongToken(token));
  }

  /** For an app that knows its callers by its own means. Neither a token nor being local then counts. */
  vouchFor(request: Request, role: Role | undefined): void {
    vouchedFor.set(request, role && { role });
  }

  isVouchedFor(request: Request): boolean {
    return vouchedFor.has(request);
  }

  /** A request with a user's token is that user's or nobody's, even where a local one would be the admin's. */
  isJudgedByToken(request: Request): boolean {
    return !this.#tokens.isEmpty || (isUserToken(tokenIn(request)) && !vouchedFor.has(request));
  }

  identityOf(request: Request): Identity | undefined {
    if (vouchedFor.has(request)) return vouchedFor.get(request);
    if (!this.isJudgedByToken(request)) return whyNotLocal(request, this.#host) ? undefined : LOCAL_USER;
    const token = tokenIn(request);
    return token === undefined ? undefined : (users.get(request) ?? this.#tokens.callerWith(token));
  }

  /** Equal for the requests of one user, whichever token they bring; of one other token; or else from one address. */
  keyOf(request: Request): unknown {
    const identity = vouchedFor.has(request) ? undefined : this.identityOf(request);
    return isUser(identity) ? identity.name : (identity ?? request.ip);
  }
}

export function credentialsIn({ token, credentials = [] }: Omit<CallerOptions, 'host'>): readonly Credential[] {
  return token === undefined ? credentials : [{ token, role: 'admin' }, ...credentials];
}

export function wrongToken(token: string): string {
  return isUserToken(token) ? 'the token is wrong, has expired or has been revoked' : 'the token is wrong';
}

export function tokenIn(request: Request): string | undefined {
  return /^Bearer +(\S.*)$/i.exec(request.headers.authorization ?? '')?.[1] ?? tokensInParameters.get(request);
}
