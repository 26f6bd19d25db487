/** Tells the requests of this machine's own user from those that a web page or a proxy makes for somebody else. */
import { BlockList, isIP } from 'node:net';
import type { Request } from 'express';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  const family = isIP(address);
  // The list is slow, and IPv4 has one spelling only.
  if (family === 4) return address.startsWith('127.');
  return family === 6 && LOOPBACK.check(address, 'ipv6');
}

/** @param ownHost The name or address that the server listens on. */
export function whyNotLocal(request: Request, ownHost: string): string | undefined {
  if (!isLoopback(request.socket.remoteAddress ?? '')) return 'comes from another address';
  if (!hasOwnHost(request, ownHost)) return 'has a foreign Host';
  if (Object.keys(request.headers).some(isProxyHeader)) return 'came through a proxy';
  if (isFromOtherOrigin(request)) return "comes from another origin's page";
  return undefined;
}

/** The port does not count, since a tunnel may change it. */
export function hasOwnHost(request: Request, ownHost: string): boolean {
  if (request.headers.host === undefined) return true; // HTTP/1.0, so not a browser
  const name = hostNameOf(request).replace(/^\[(.*)\]$/, '$1');
  return name === 'localhost' || isLoopback(name) || name === ownHost.toLowerCase();
}

export function hostNameOf(request: Request): string {
  return (request.headers.host ?? '').toLowerCase().replace(/:\d*$/, '');
}

/** A page of the server's own does not count. */
export function isFromBrowser({ headers }: Request): boolean {
  const { 'sec-fetch-site': site, 'user-agent': agent = '', referer } = headers;
  if (site !== undefined) return site !== 'same-origin';
  return referer !== undefined || /Gecko|WebKit/.test(agent);
}

function isProxyHeader(name: string): boolean {
  return name === 'forwarded' || name === 'x-real-ip' || name.startsWith('x-forwarded-');
}

export function isFromOtherOrigin(request: Request): boolean {
  const { origin, host, 'sec-fetch-site': site } = request.headers;
  if (origin !== undefined) return origin.toLowerCase() !== `${request.protocol}://${host}`.toLowerCase();
  // A browser sends no Origin with a link, an image or a script.
  return site === 'cross-site' || site === 'same-site';
}
