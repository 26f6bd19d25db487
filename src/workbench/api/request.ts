/** Every call to the server. Paths are relative, so the page works under any prefix. */
import { isCancellation, problemIn, unreachable } from './problem.js';
import { storedSignal } from './stored-value.js';
import { serverRoot } from './whereabouts.js';

/** It holds for all of the server's repositories, and is forgotten when the browser's tab closes. Empty while nobody is signed in. */
export const token = storedSignal('token', '', 'sessionStorage', serverRoot.pathname);

export interface Call {
  readonly method?: string;
  /** Those without a value are left out. */
  readonly parameters?: Readonly<Record<string, string | undefined>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: BodyInit;
  readonly signal?: AbortSignal;
}

export function addressOf(path: string, parameters: Call['parameters'] = {}): URL {
  const address = new URL(path, document.baseURI);
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined) address.searchParams.set(name, value);
  }
  return address;
}

export function authorization(): Record<string, string> {
  return token.peek() ? { Authorization: `Bearer ${token.peek()}` } : {};
}

/** Throws a `Problem` unless the server did as it was asked. */
export async function request(path: string, { parameters, headers, ...call }: Call = {}): Promise<Response> {
  let response: Response;
  try {
    const allHeaders = { ...authorization(), ...headers };
    response = await fetch(addressOf(path, parameters), { ...call, headers: allHeaders, cache: 'no-store' });
  } catch (error) {
    throw isCancellation(error) ? error : unreachable();
  }
  if (!response.ok) throw problemIn(response.status, await response.text());
  return response;
}

export async function requestJson<Answer>(path: string, call: Call = {}): Promise<Answer> {
  const response = await request(path, { ...call, headers: { Accept: 'application/json', ...call.headers } });
  return (await response.json()) as Answer;
}
