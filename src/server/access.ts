import type { Request } from 'express';
import { hasOwnHost, hostNameOf, isFromBrowser, whyNotLocal } from './local-request.js';
import type { Parameters } from './parameters.js';
import { HttpError } from './problems.js';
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
}

/** What a request may do. */
export interface Rights {
  /** That of its token, if it has one. */
  readonly name?: string;
  /** That of its token. On a read-only server, `may` does not tell it. */
  readonly role?: Role;
  readonly may: Readonly<Record<Role, boolean>>;
  readonly readOnly: boolean;
  /** Whether it makes sense to ask the user for one. */
  readonly takesTokens: boolean;
}

/** QLever's clients send their token so. */
export const TOKEN_PARAMETER = 'access-token';

const tokensInParameters = new WeakMap<Request, string>();

const LOCAL_USER: Caller = { role: 'admin' };
const CHALLENGE = 'Bearer realm="trimaran"';

/** Decides who may do what. Every decision comes down to `#holds`. */
export class Access {
  readonly #tokens: Tokens;
  readonly #options: Omit<AccessOptions, 'token' | 'credentials'>;

  /** @param isOnLoopback Whether the server can be reached from this machine only. */
  constructor(
    { token, credentials = [], ...options }: AccessOptions,
    private readonly isOnLoopback: boolean,
  ) {
    this.#tokens = new Tokens(token === undefined ? credentials : [{ token, role: 'admin' }, ...credentials]);
    this.#options = options;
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
    // Following a link must do no harm, and a browser does not always say where a link came from.
    if (request.method === 'GET' && this.#tokens.isEmpty && isFromBrowser(request)) {
      throw new HttpError(403, 'a browser must send this by POST');
    }
  }

  /** For QLever's clients, who are told of a wrong token even where none is needed. */
  takeTokenFrom(request: Request, parameters: Parameters): void {
    const token = parameters.one(TOKEN_PARAMETER) || tokenIn(request);
    if (!token || this.#tokens.isEmpty) return;
    if ((tokenIn(request) ?? token) !== token) {
      throw new HttpError(
        400,
        `the parameter "${TOKEN_PARAMETER}" and the header "Authorization" have different tokens`,
      );
    }
    if (!this.#tokens.callerWith(token)) throw new HttpError(403, 'the token is wrong');
    tokensInParameters.set(request, token);
  }

  mayWrite(request: Request): boolean {
    return !this.#options.readOnly && this.#holds(request, 'write');
  }

  /** Throws if the request brings a wrong token. */
  rightsOf(request: Request): Rights {
    const caller = this.#callerOf(request);
    const takesTokens = !this.#tokens.isEmpty;
    if (takesTokens && !caller && tokenIn(request) !== undefined) throw this.#refusal(request, 'read');
    const may = {
      read: this.#holds(request, 'read'),
      write: this.mayWrite(request),
      admin: this.#holds(request, 'admin'),
    };
    const role = takesTokens ? caller?.role : undefined;
    return { name: caller?.name, role, may, readOnly: this.#options.readOnly ?? false, takesTokens };
  }

  #holds(request: Request, role: Role): boolean {
    if (role === 'read' && !this.#options.private) return true;
    return includesRole(this.#callerOf(request)?.role, role);
  }

  #callerOf(request: Request): Caller | undefined {
    if (this.#tokens.isEmpty) return whyNotLocal(request, this.#options.host) ? undefined : LOCAL_USER;
    const token = tokenIn(request);
    return token === undefined ? undefined : this.#tokens.callerWith(token);
  }

  #refusal(request: Request, role: Role): HttpError {
    if (this.#tokens.isEmpty) {
      const reason = whyNotLocal(request, this.#options.host);
      return new HttpError(
        403,
        `only a local request may do this, and this one ${reason}; start the server with --token`,
      );
    }
    if (tokenIn(request) === undefined) {
      return new HttpError(401, 'this needs the header "Authorization: Bearer TOKEN"', challenge());
    }
    const caller = this.#callerOf(request);
    if (!caller) return new HttpError(401, 'the token is wrong', challenge('invalid_token'));
    const problem = `this needs a token with the role ${role}, and this one has the role ${caller.role}`;
    return new HttpError(403, problem, challenge('insufficient_scope'));
  }
}

function tokenIn(request: Request): string | undefined {
  return /^Bearer +(\S.*)$/i.exec(request.headers.authorization ?? '')?.[1] ?? tokensInParameters.get(request);
}

/** RFC 6750 §3. */
function challenge(error?: string): Record<string, string> {
  return { 'WWW-Authenticate': error ? `${CHALLENGE}, error="${error}"` : CHALLENGE };
}
