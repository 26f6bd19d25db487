import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { termKey } from '../../rdf/term-key.js';
import { Literal, NamedNode } from '../../rdf/terms.js';
import { isHiddenVariable } from '../../sparql/algebra/variables.js';
import type { IndexDefinition, ModelQuery } from '../node-kind.js';
import { filterKey } from '../simplify-filter.js';
import type { TripleFilter } from '../triple-filter.js';

const HASH_BYTES = 16;

/**
 * Names an index's section by all that decides its contents, so an index is rebuilt just when its name changes.
 * @param admits Simplified.
 * @param queries Those in the node's properties. Their text would not do: it leaves the file's prefixes unresolved.
 */
export function sectionName(
  type: string,
  { contents, reindexQuery }: IndexDefinition,
  admits: TripleFilter,
  queries: readonly ModelQuery[],
): string {
  const otherQueries = queries.filter((query) => query !== reindexQuery);
  const parts = [type, contents, filterKey(admits), reindexQuery && queryKey(reindexQuery), otherQueries.map(queryKey)];
  const text = JSON.stringify(parts, (_, value: unknown) => withSortedKeys(value));
  return `index:${bytesToHex(sha256(utf8ToBytes(text)).subarray(0, HASH_BYTES))}`;
}

/** The query's algebra, which layout, comments, prefixes and the labels of blank nodes do not change. */
function queryKey({ query: { pattern, dataset, baseIri } }: ModelQuery): string {
  const hiddenNames = new Map<string, string>();
  return JSON.stringify([pattern, dataset, baseIri], (_, value: unknown) => {
    if (value instanceof NamedNode || value instanceof Literal) return `=${termKey(value)}`;
    if (typeof value !== 'string' || !isHiddenVariable(value)) return withSortedKeys(value);
    if (!hiddenNames.has(value)) hiddenNames.set(value, `_:${hiddenNames.size}`);
    return hiddenNames.get(value);
  });
}

function withSortedKeys(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
}
