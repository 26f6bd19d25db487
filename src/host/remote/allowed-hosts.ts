import { UsageError } from '../../base/errors.js';

const HOST_PATTERN = /^(?<wildcard>\*\.)?(?<host>\[[\da-f:.]+\]|[^\s:/\\?#@*[\]]+)(?::(?<port>\d+))?$/i;

export const HOST_FORMS = 'example.org, example.org:8080, *.example.org or *';

export type UrlTest = (url: URL) => boolean;

/** Each entry is `host`, `host:port`, `*.domain`, `*.domain:port` or `*`, or several of those with commas between. */
export function allowedHosts(entries: readonly string[]): UrlTest {
  const tests = entries.flatMap((entry) => entry.split(',')).map((pattern) => hostTest(pattern.trim()));
  return (url) => tests.some((test) => test(url));
}

function hostTest(pattern: string): UrlTest {
  if (pattern === '*') return () => true;
  const { wildcard, host, port }: Partial<Record<string, string>> = HOST_PATTERN.exec(pattern)?.groups ?? {};
  const origin = `http://${host}:${port ?? ''}`;
  if (host === undefined || !URL.canParse(origin)) {
    throw new UsageError(`"${pattern}" does not name hosts: write ${HOST_FORMS}`);
  }
  // Read as the URLs are, so that case and the ways to write an address make no difference.
  const { hostname } = new URL(origin);
  return (url) => {
    const hostFits = wildcard ? url.hostname.endsWith(`.${hostname}`) : url.hostname === hostname;
    return hostFits && (port === undefined || Number(port) === portOf(url));
  };
}

function portOf({ port, protocol }: URL): number {
  if (port) return Number(port);
  return protocol === 'https:' ? 443 : 80;
}
