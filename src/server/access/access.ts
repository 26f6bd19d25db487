import type { Request } from 'express';
import { excerpt } from '../../formats/problems.js';
import { HttpError } from '../http/problems.js';
import { type CallerOptions, Callers, LOCAL_USER, tokenIn, type UserStore, wrongToken } from './callers.js';
import { hasOwnHost, hostNameOf, isFromBrowser, isFromOtherOrigin, whyNotLocal } from './local-request.js';
import { DEFAULT_SCOPE, isUser, roleIn, type Scope } from './role-in.js';
import { includesRole, type Role } from './tokens.js';

export interface AccessOptions extends CallerOptions {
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

const scopes = new WeakMap<Request, Scope>();

const CHALLENGE = 'Bearer realm="trimaran"';

/** Decides who may do what. Every decision comes down to `#holds`. */
export class Access {
  readonly callers: Callers;
  readonly #options: Omit<AccessOptions, 'token' | 'credentials'>;

  /** @param isOnLoopback Whether the server can be reached from this machine only. */
  constructor(
    { token, credentials, ...options }: AccessOptions,
    private readonly isOnLoopback: boolean,
    userStore?: UserStore,
  ) {
    this.callers = new Callers({ host: options.host, token, credentials }, userStore);
    this.#options = options;
  }

  /** From here on the request's rights are those in this repository, and no longer those in the default one. */
  enter(request: Request, scope: Scope): void {
    scopes.set(request, scope);
  }

  /** For an answer that stays open: since it began, its token may have been revoked or have expired, or a grant withdrawn. */
  async stillHolds(request: Request, role: Role): Promise<boolean> {
    await this.callers.identify(request);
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
    if (this.#options.readOnly)
      throw new HttpError(
        403,
        'this server is read-only, whatever the token; one with a token and no --read-only lets only its holder write',
      );
    this.checkRole(request, role);
    if (request.method === 'HEAD') throw new HttpError(405, 'HEAD changes nothing; use POST', { Allow: 'GET, POST' });
    // The app may know its callers by a cookie, which a browser also sends for another site's form.
    if (this.callers.isVouchedFor(request) && !this.#isFromTrustedPage(request)) {
      throw new HttpError(403, "another origin's page may not write");
    }
    // Following a link must do no harm, and a browser does not always say where a link came from.
    if (request.method === 'GET' && !this.callers.isJudgedByToken(request) && isFromBrowser(request)) {
      throw new HttpError(403, 'a browser must send this by POST');
    }
  }

  mayRead(request: Request, scope: Scope): boolean {
    return this.#holds(request, 'read', scope);
  }

  mayWrite(request: Request): boolean {
    return !this.#options.readOnly && this.#holds(request, 'write');
  }

  /** Throws if the request brings a wrong token. */
  async rightsOf(request: Request): Promise<Rights> {
    const identity = this.callers.identityOf(request);
    if (!identity && this.callers.isJudgedByToken(request) && tokenIn(request) !== undefined) {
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
      takesTokens: this.callers.isJudgedByToken(request) || (await this.callers.hasUsers()),
    };
  }

  #holds(request: Request, role: Role, scope = scopeOf(request)): boolean {
    if (role === 'read' && !this.#options.private && !scope.isPrivate) return true;
    return includesRole(roleIn(scope, this.callers.identityOf(request)), role);
  }

  #isFromTrustedPage(request: Request): boolean {
    const { origin, 'sec-fetch-site': site } = request.headers;
    const { publicUrl, cors = [] } = this.#options;
    if (site === 'same-origin' || !isFromOtherOrigin(request)) return true;
    return origin !== undefined && (origin === publicUrl?.origin || cors.includes(origin));
  }

  #refusal(request: Request, role: Role): HttpError {
    if (this.callers.isVouchedFor(request)) return new HttpError(403, `this needs the role ${role}`);
    const [identity, token, scope] = [this.callers.identityOf(request), tokenIn(request), scopeOf(request)];
    const isJudgedByToken = this.callers.isJudgedByToken(request);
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

/** RFC 6750 §3. */
function challenge(error?: string): Record<string, string> {
  return { 'WWW-Authenticate': error ? `${CHALLENGE}, error="${error}"` : CHALLENGE };
}
