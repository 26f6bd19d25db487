/** Addresses as those outside know them. Headers such as `X-Forwarded-Host` are not believed, since anyone can send them. */
import { isIPv6 } from 'node:net';
import type { Request } from 'express';
import { HttpError } from './problems.js';
import { servingOf } from './serving.js';

/** The URL that the client asked for, without its query. */
export function publicAddress(request: Request, publicUrl: URL | undefined): string {
  return serverRoot(request, publicUrl) + request.baseUrl + request.path;
}

/** Where the routes of the request's repository begin, without a last slash. */
export function publicRoot(request: Request, publicUrl: URL | undefined): string {
  return serverRoot(request, publicUrl) + servingOf(request).mountPath;
}

export function serverRoot(request: Request, publicUrl: URL | undefined): string {
  return publicUrl ? rootOf(publicUrl) : originOf(request);
}

export function rootOf(publicUrl: URL): string {
  return publicUrl.origin + publicPath(publicUrl);
}

/** What a proxy takes off the start of each path, such as `/rdf`. Mostly empty. */
export function publicPath(publicUrl: URL | undefined): string {
  return publicUrl?.pathname.replace(/\/+$/, '') ?? '';
}

function originOf({ protocol, headers, socket: { localAddress = '', localPort } }: Request): string {
  const host = headers.host ?? `${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`;
  if (!URL.canParse(`${protocol}://${host}`)) throw new HttpError(400, 'the Host header names no host');
  return new URL(`${protocol}://${host}`).origin;
}
