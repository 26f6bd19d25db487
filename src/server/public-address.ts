import { isIPv6 } from 'node:net';
import type { Request } from 'express';
import { HttpError } from './problems.js';

/** The URL that the client asked for, without its query, as those outside know it. */
export function publicAddress(request: Request, publicUrl: URL | undefined): string {
  const root = publicUrl ? publicUrl.origin + publicUrl.pathname.replace(/\/$/, '') : originOf(request);
  return root + request.baseUrl + request.path;
}

function originOf({ headers, socket: { localAddress = '', localPort } }: Request): string {
  const host = headers.host ?? `${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`;
  if (!URL.canParse(`http://${host}`)) throw new HttpError(400, 'the Host header names no host');
  return new URL(`http://${host}`).origin;
}
