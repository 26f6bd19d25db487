import type { Endpoint } from '../../host/endpoint.js';
import { VERSION } from '../../host/own-package.js';
import type { ModelSettings } from '../../model/model.js';
import { MDLC } from '../../model/vocabulary.js';

/** No answer is ever cached, so there is nothing to count or to clear. */
export const EMPTY_CACHE = {
  'num-results-unpinned': 0,
  'num-results-pinned-unnamed': 0,
  'num-results-pinned-named': 0,
  'cache-size-unpinned': 0,
  'cache-size-pinned': 0,
};

/** The `qlever` command asks for these along with the cache's figures, and takes a size only in GB. */
export function qleverSettings({ timeoutQuery }: ModelSettings): object {
  return { 'cache-max-size': '0 GB', 'default-query-timeout': `${timeoutQuery}s` };
}

/** QLever's way to say that any triple pattern can be answered. */
const ALL_PERMUTATIONS = 6;

export async function qleverStats(endpoint: Endpoint, name: string | undefined, signal: AbortSignal): Promise<object> {
  const [{ files, corpus, indexes }, counts] = await Promise.all([endpoint.status(), endpoint.counts(signal)]);
  const textIndex = indexes.find(({ type }) => type === MDLC.luceneNode);
  const nameOf = (fileNames: readonly string[] = []) => name ?? fileNames.join(', ');
  const version = `Trimaran ${VERSION}`;
  return {
    'name-index': nameOf(files.statements),
    'name-text-index': corpus || textIndex ? nameOf(corpus ? files.corpus : files.statements) : '',
    'git-hash-index': version,
    'git-hash-server': version,
    'version-server': version,
    'num-permutations': ALL_PERMUTATIONS,
    'num-triples-normal': counts.triples,
    'num-triples-internal': 0,
    'num-subjects-normal': counts.subjects,
    'num-subjects-internal': 0,
    'num-predicates-normal': counts.predicates,
    'num-predicates-internal': 0,
    'num-objects-normal': counts.objects,
    'num-objects-internal': 0,
    'num-text-records': corpus?.records ?? textIndex?.entries ?? 0,
    'num-word-occurrences': corpus?.wordOccurrences ?? 0,
    'num-entity-occurrences': corpus?.entityOccurrences ?? 0,
  };
}
