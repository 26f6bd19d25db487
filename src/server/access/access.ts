import type { Request } from 'express';
import { excerpt } from '../../formats/problems.js';
import type { Endpoint } from '../../host/endpoint.js';
import { holderOf, isUserToken } from '../../host/users/user-tokens.js';
import type { TokenHolder } from '../../repository/accounts/account.js';
import { hasOwnHost, hostNameOf, isFromBrowser, isFromOtherOrigin, whyNotLocal } from './local-request.js';
import type { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { DEFAULT_SCOPE, type Identity, isUser, roleIn, type Scope } from './role-in.js';
import { type Caller, type Credential, includesRole, type Role, Tokens } from './tokens.js';

export interface AccessOptions {
  /** The name or address that the server listens on. */
  readonly host: string;
  /** Short for a credential with the role `admin`. */
  readonly token?: string;
  /** Once there is one, being local counts for nothing. */
  readonly credentials?: readonly Credential[];
  /** Closes anonymous reads. */
  readonly private?: boolean;
  /** No request may change the store, whatever its token. */
  readonly readOnly?: boolean;
  /** Where a proxy publishes the server. */
  readonly publicUrl?: URL;
  /** The origins whose pages may read, or `*`. */
  readonly cors?: readonly string[];
}

/** What a request may do. */
export interface Rights {
  /** That of its token, if it has one. */
  readonly name?: string;
  /** That of its token in this repository. On a read-only server, `may` does not tell it. */
  readonly role?: Role;
  /** Whether the token is a user's, whose private repository then has that name. */
  readonly isUser?: boolean;
  readonly may: Readonly<Record<Role, boolean>>;
  readonly readOnly: boolean;
  /** Whether it makes sense to ask the user for one. */
  readonly takesTokens: boolean;
}

/** QLever's clients send their token so. */
export const TOKEN_PARAMETER = 'access-token';

const tokensInParameters = new WeakMap<Request, string>();
const users = new WeakMap<Request, TokenHolder | undefined>();
const vouchedFor = new WeakMap<Request, Caller | undefined>();
const scopes = new WeakMap<Request, Scope>();

const LOCAL_USER: Caller = { role: 'admin' };
const CHALLENGE = 'Bearer realm="trimaran"';

/** Decides who may do what. Every decision comes down to `#holds`. */
export class Access {
  readonly #tokens: Tokens;
  readonly #options: Omit<AccessOptions, 'token' | 'credentials'>;

  /**
   * @param isOnLoopback Whether the server can be reached from this machine only.
   * @param userStore The default repository. Without it there are no users.
   */
  constructor(
    { token, credentials = [], ...options }: AccessOptions,
    private readonly isOnLoopback: boolean,
    private readonly userStore?: Pick<Endpoint, 'tokenHolder' | 'accounts'>,
  ) {
    this.#tokens = new Tokens(token === undefined ? credentials : [{ token, role: 'admin' }, ...credentials]);
    this.#options = options;
  }

  /** Whether any local request is the admin's. */
  get trustsLocalRequests(): boolean {
    return this.#tokens.isEmpty;
  }

  /** Until this is done, a user's token counts as a wrong one. Any other request has nothing to wait for. */
  identify(request: Request): Promise<void> | undefined {
    const token = tokenIn(request);
    if (!this.userStore || !isUserToken(token) || this.#tokens.callerWith(token)) return undefined;
    return holderOf(token, this.userStore).then((user) => void users.set(request, user));
  }

  /** For an app that knows its callers by its own means. Neither a token nor being local then counts. */
  vouchFor(request: Request, role: Role | undefined): void {
    vouchedFor.set(request, role && { role });
  }

  /** From here on the request's rights are those in this repository, and no longer those in the default one. */
  enter(request: Request, scope: Scope): void {
    scopes.set(request, scope);
  }

  /** For an answer that stays open: since it began, its token may have been revoked or have expired, or a grant withdrawn. */
  async stillHolds(request: Request, role: Role): Promise<boolean> {
    await this.identify(request);
    return this.#holds(request, role);
  }

  /** A web page can point its own name at 127.0.0.1. The `Host` that it then sends is all that gives it away. */
  checkHost(request: Request): void {
    if (!this.isOnLoopback || hasOwnHost(request, this.#options.host)) return;
    if (hostNameOf(request) === this.#options.publicUrl?.hostname) return;
    throw new HttpError(403, `this server does not answer as "${request.headers.host}"; name it with --public-url`);
  }

  checkRole(request: Request, role: Role): void {
    if (!this.#holds(request, role)) throw this.#refusal(request, role);
  }

  /** For whatever changes the store. */
  checkWrite(request: Request, role: Role = 'write'): void {
    if (this.#options.readOnly) throw new HttpError(403, 'this server is read-only');
    this.checkRole(request, role);
    if (request.method === 'HEAD') throw new HttpError(405, 'HEAD changes nothing; use POST', { Allow: 'GET, POST' });
    // The app may know its callers by a cookie, which a browser also sends for another site's form.
    if (vouchedFor.has(request) && !this.#isFromTrustedPage(request)) {
      throw new HttpError(403, "another origin's page may not write");
    }
    // Following a link must do no harm, and a browser does not always say where a link came from.
    if (request.method === 'GET' && !this.#isJudgedByToken(request) && isFromBrowser(request)) {
      throw new HttpError(403, 'a browser must send this by POST');
    }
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
    if (!this.#identityOf(request)) throw new HttpError(403, wrongToken(token));
  }

  mayRead(request: Request, scope: Scope): boolean {
    return this.#holds(request, 'read', scope);
  }

  mayWrite(request: Request): boolean {
    return !this.#options.readOnly && this.#holds(request, 'write');
  }

  /** Equal for the requests of one user, whichever token they bring; of one other token; or else from one address. */
  callerKeyOf(request: Request): unknown {
    const identity = vouchedFor.has(request) ? undefined : this.#identityOf(request);
    return isUser(identity) ? identity.name : (identity ?? request.ip);
  }

  /** Throws if the request brings a wrong token. */
  async rightsOf(request: Request): Promise<Rights> {
    const identity = this.#identityOf(request);
    if (!identity && this.#isJudgedByToken(request) && tokenIn(request) !== undefined) {
      throw this.#refusal(request, 'read');
    }
    const may = {
      read: this.#holds(request, 'read'),
      write: this.mayWrite(request),
      admin: this.#holds(request, 'admin'),
    };
    return {
      name: identity?.name,
      role: identity === LOCAL_USER ? undefined : roleIn(scopeOf(request), identity),
      isUser: isUser(identity) || undefined,
      may,
      readOnly: this.#options.readOnly ?? false,
      takesTokens: this.#isJudgedByToken(request) || Boolean((await this.userStore?.accounts())?.length),
    };
  }

  #holds(request: Request, role: Role, scope = scopeOf(request)): boolean {
    if (role === 'read' && !this.#options.private && !scope.isPrivate) return true;
    return includesRole(roleIn(scope, this.#identityOf(request)), role);
  }

  /** A request with a user's token is that user's or nobody's, even where a local one would be the admin's. */
  #isJudgedByToken(request: Request): boolean {
    return !this.#tokens.isEmpty || (isUserToken(tokenIn(request)) && !vouchedFor.has(request));
  }

  #isFromTrustedPage(request: Request): boolean {
    const { origin, 'sec-fetch-site': site } = request.headers;
    const { publicUrl, cors = [] } = this.#options;
    if (site === 'same-origin' || !isFromOtherOrigin(request)) return true;
    return origin !== undefined && (origin === publicUrl?.origin || cors.includes(origin));
  }

  #identityOf(request: Request): Identity | undefined {
    if (vouchedFor.has(request)) return vouchedFor.get(request);
    if (!this.#isJudgedByToken(request)) return whyNotLocal(request, this.#options.host) ? undefined : LOCAL_USER;
    const token = tokenIn(request);
    return token === undefined ? undefined : (users.get(request) ?? this.#tokens.callerWith(token));
  }

  #refusal(request: Request, role: Role): HttpError {
    if (vouchedFor.has(request)) return new HttpError(403, `this needs the role ${role}`);
    const [identity, token, scope] = [this.#identityOf(request), tokenIn(request), scopeOf(request)];
    const isJudgedByToken = this.#isJudgedByToken(request);
    if (isJudgedByToken && !identity && token !== undefined) {
      return new HttpError(401, wrongToken(token), challenge('invalid_token'));
    }
    // Where reads are closed, a request without a token is asked for one, whichever repository it names.
    const isAskedForToken = !identity && this.#options.private;
    if (scope.name !== DEFAULT_SCOPE.name && !isAskedForToken && !this.#holds(request, 'read')) {
      return new HttpError(404, `there is no repository named ${excerpt(scope.name)} that this request may read`);
    }
    if (!isJudgedByToken) {
      const reason = whyNotLocal(request, this.#options.host);
      return new HttpError(
        403,
        `only a local request may do this, and this one ${reason}; start the server with --token`,
      );
    }
    if (!identity) return new HttpError(401, 'this needs the header "Authorization: Bearer TOKEN"', challenge());
    const held = roleIn(scope, identity);
    const problem = `this needs a token with the role ${role}, and this one has ${held ? `the role ${held}` : 'none here'}`;
    return new HttpError(403, problem, challenge('insufficient_scope'));
  }
}

function scopeOf(request: Request): Scope {
  return scopes.get(request) ?? DEFAULT_SCOPE;
}

function wrongToken(token: string): string {
  return isUserToken(token) ? 'the token is wrong, has expired or has been revoked' : 'the token is wrong';
}

function tokenIn(request: Request): string | undefined {
  return /^Bearer +(\S.*)$/i.exec(request.headers.authorization ?? '')?.[1] ?? tokensInParameters.get(request);
}

/** RFC 6750 §3. */
function challenge(error?: string): Record<string, string> {
  return { 'WWW-Authenticate': error ? `${CHALLENGE}, error="${error}"` : CHALLENGE };
}
