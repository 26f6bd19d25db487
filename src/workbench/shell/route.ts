/** The page and its state are in the address's fragment, which no server or proxy sees or limits. */
import { signal } from '@preact/signals';

const PAGES = ['query', 'model', 'search', 'resource', 'data'] as const;

export type PageName = (typeof PAGES)[number];

export interface Route {
  readonly page: PageName;
  readonly parameters: URLSearchParams;
}

export const route = signal(currentRoute());

addEventListener('hashchange', () => (route.value = currentRoute()));

function currentRoute(): Route {
  const [, name, query] = /^#\/(\w+)\??(.*)$/s.exec(location.hash) ?? [];
  return { page: PAGES.find((page) => page === name) ?? 'query', parameters: new URLSearchParams(query) };
}

/** `query` takes `query`, and `resource` takes `iri`. */
export function linkTo(page: PageName, parameters: Readonly<Record<string, string>> = {}): string {
  const query = new URLSearchParams(parameters).toString();
  return `#/${page}${query && '?'}${query}`;
}

/** Changes the address without a step in the browser's history. */
export function replaceParameters(parameters: Readonly<Record<string, string>>): void {
  history.replaceState(null, '', linkTo(route.peek().page, parameters));
  route.value = currentRoute();
}
