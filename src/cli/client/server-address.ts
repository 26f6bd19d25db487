const REPOSITORY_PATH = /\/repositories\/([^/]+)\/$/;

/** The address may also be that of the server itself, such as `https://example.org/rdf`. */
export function rootOf(endpoint: URL): URL {
  const root = new URL(endpoint);
  root.pathname = endpoint.pathname.replace(/(\/sparql)?\/?$/, '/');
  return root;
}

/** The root of the whole server, also for the endpoint of one of its repositories. */
export function serverRootOf(endpoint: URL): URL {
  const root = rootOf(endpoint);
  root.pathname = root.pathname.replace(REPOSITORY_PATH, '/');
  return root;
}

export function repositoryAt(endpoint: URL): string | undefined {
  return REPOSITORY_PATH.exec(rootOf(endpoint).pathname)?.[1];
}

/** `true` gives a parameter without a value. `false` and `undefined` give none. */
export function withParameters(url: URL, parameters: Record<string, string | boolean | undefined>): URL {
  const copy = new URL(url);
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== false) copy.searchParams.set(name, value === true ? '' : value);
  }
  return copy;
}
