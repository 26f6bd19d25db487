import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import type { Request } from 'express';
import { HttpError } from './problems.js';

export interface AccessOptions {
  /** The name or address that the server listens on. */
  readonly host: string;
  /** Once set, every write needs it, from anywhere. */
  readonly token?: string;
  /** Where a proxy publishes the server. */
  readonly publicUrl?: URL;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  const family = isIP(address);
  // The list is slow, and IPv4 has one spelling only.
  if (family === 4) return address.startsWith('127.');
  return family === 6 && LOOPBACK.check(address, 'ipv6');
}

/** Decides who may read, and who may write. */
export class Access {
  /** @param isOnLoopback Whether the server can be reached from this machine only. */
  constructor(
    private readonly options: AccessOptions,
    private readonly isOnLoopback: boolean,
  ) {}

  /** A web page can point its own name at 127.0.0.1. The `Host` that it then sends is all that gives it away. */
  checkRead(request: Request): void {
    if (!this.isOnLoopback || this.#hasOwnHost(request)) return;
    if (hostNameOf(request) === this.options.publicUrl?.hostname) return;
    throw new HttpError(403, `this server does not answer as "${request.headers.host}"; name it with --public-url`);
  }

  /** For writes and for `/admin`. */
  checkWrite(request: Request): void {
    const refusal = this.#refuseWrite(request);
    if (refusal) throw refusal;
  }

  mayWrite(request: Request): boolean {
    return !this.#refuseWrite(request);
  }

  #refuseWrite(request: Request): HttpError | undefined {
    const { token } = this.options;
    if (token !== undefined) return refuseWithoutToken(request, token);
    const reason = this.#whyNotLocal(request);
    if (!reason) return undefined;
    return new HttpError(
      403,
      `only a local request may do this, and this one ${reason}; start the server with --token`,
    );
  }

  #whyNotLocal(request: Request): string | undefined {
    if (!isLoopback(request.socket.remoteAddress ?? '')) return 'comes from another address';
    if (!this.#hasOwnHost(request)) return 'has a foreign Host';
    if (Object.keys(request.headers).some(isProxyHeader)) return 'came through a proxy';
    if (isFromOtherOrigin(request)) return "comes from another origin's page";
    return undefined;
  }

  /** The port does not count, since a tunnel may change it. */
  #hasOwnHost(request: Request): boolean {
    if (request.headers.host === undefined) return true; // HTTP/1.0, so not a browser
    const name = hostNameOf(request).replace(/^\[(.*)\]$/, '$1');
    return name === 'localhost' || isLoopback(name) || name === this.options.host.toLowerCase();
  }
}

function hostNameOf(request: Request): string {
  return (request.headers.host ?? '').toLowerCase().replace(/:\d*$/, '');
}

function isProxyHeader(name: string): boolean {
  return name === 'forwarded' || name.startsWith('x-forwarded-');
}

function isFromOtherOrigin({ headers }: Request): boolean {
  if (headers.origin !== undefined) return headers.origin.toLowerCase() !== `http://${headers.host}`.toLowerCase();
  // A browser sends no Origin with a link, an image or a script.
  return headers['sec-fetch-site'] === 'cross-site' || headers['sec-fetch-site'] === 'same-site';
}

function refuseWithoutToken(request: Request, token: string): HttpError | undefined {
  const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
  // Digests have equal lengths, so the comparison tells nothing of the token's length either.
  if (given !== undefined && timingSafeEqual(digest(given), digest(token))) return undefined;
  const problem = given === undefined ? 'this needs the header "Authorization: Bearer TOKEN"' : 'the token is wrong';
  return new HttpError(401, problem, { 'WWW-Authenticate': 'Bearer realm="trimaran"' });
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
