/** Reads from a query's text which variables its path searches fill. */
import { wordsOf } from '../../../../formats/sparql-text/tokens.js';
import { BUILT_IN_PREFIXES, type Prefixes } from '../../../../rdf/prefixes.js';

const NAMESPACE = BUILT_IN_PREFIXES.pathSearch;

/** The variables of each parameter, such as `start` or `edgeProperty`. */
export type PathColumns = ReadonlyMap<string, readonly string[]>;

/** One for each path search, in the order of the text. The server has run the query, so its syntax is sound. */
export function pathColumnsIn(query: string, defaults: Prefixes): PathColumns[] {
  const tokens = wordsOf(query);
  const namespaces = new Map<string, string>(Object.entries({ ...BUILT_IN_PREFIXES, ...defaults }));
  const searches: PathColumns[] = [];
  const groups: (Map<string, string[]> | undefined)[] = [];
  let parameter: string | undefined;

  tokens.forEach((token, position) => {
    const search = groups.at(-1);
    if (token.toUpperCase() === 'PREFIX') {
      namespaces.set(tokens[position + 1].slice(0, -1), tokens[position + 2].slice(1, -1));
    } else if (token === '{') {
      const isService = /^(SERVICE|SILENT)$/i.test(tokens[position - 2] ?? '');
      const opened =
        isService && iriOf(tokens[position - 1], namespaces) === NAMESPACE ? new Map<string, string[]>() : undefined;
      if (opened) searches.push(opened);
      groups.push(opened);
    } else if (token === '}') {
      groups.pop();
    } else if (search && parameter && /^[?$]/.test(token)) {
      search.set(parameter, [...(search.get(parameter) ?? []), token.slice(1)]);
    } else if (token !== ',') {
      parameter = iriOf(token, namespaces)?.replace(NAMESPACE, '');
    }
  });
  return searches;
}

function iriOf(token: string, namespaces: ReadonlyMap<string, string>): string | undefined {
  if (token.startsWith('<')) return token.slice(1, -1);
  const colon = token.indexOf(':');
  const namespace = colon < 0 ? undefined : namespaces.get(token.slice(0, colon));
  return namespace === undefined ? undefined : namespace + token.slice(colon + 1);
}
