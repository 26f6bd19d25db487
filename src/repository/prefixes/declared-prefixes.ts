import { isPrefixName } from '../../formats/names.js';
import { FORBIDDEN_IN_IRI, forbiddenInIri } from '../../formats/problems.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Transaction } from '../../store/write/transaction.js';
import { defaultPrefixes, storePrefixes } from './stored-prefixes.js';

/** Generated files declare thousands, and each IRI that is written out is compared with every prefix. */
const MOST_PREFIXES_BY_LOADING = 250;
const MOST_CLASHES_NAMED = 5;

/** The prefixes that the sources of one load declare. The first declaration of a name counts. */
export class DeclaredPrefixes {
  readonly #namespaces = new Map<string, string>();

  readonly note = (prefix: string, namespace: string): void => {
    // One more than fits, so that a list which overflows is always noticed.
    if (this.#namespaces.has(prefix) || this.#namespaces.size > MOST_PREFIXES_BY_LOADING) return;
    if (!problemWithPrefix(prefix, namespace)) this.#namespaces.set(prefix, namespace);
  };

  get all(): Prefixes {
    return Object.fromEntries(this.#namespaces);
  }
}

/** Adds those whose names are free, since a load must not change what a saved query means. Gives warnings. */
export async function adoptPrefixes(transaction: Transaction, prefixes: Prefixes): Promise<string[]> {
  const declared = Object.entries(prefixes);
  if (declared.length === 0) return [];
  const known = new Map(Object.entries(await defaultPrefixes(transaction.snapshot)));
  const free = declared.filter(([prefix]) => !known.has(prefix));
  const added = free.slice(0, Math.max(0, MOST_PREFIXES_BY_LOADING - known.size));
  if (added.length > 0) await storePrefixes(transaction, Object.fromEntries([...known, ...added]));

  const warnings = declared
    // Nearly every file has an empty prefix of its own, so that one is no news.
    .filter(([prefix, namespace]) => prefix !== '' && known.has(prefix) && known.get(prefix) !== namespace)
    .slice(0, MOST_CLASHES_NAMED)
    .map(([prefix, namespace]) => {
      return `the data declares ${prefix}: as <${namespace}>, but the default for queries stays <${known.get(prefix)}>`;
    });
  if (added.length < free.length) {
    warnings.push(`some prefixes were not kept: loading fills the list only up to ${MOST_PREFIXES_BY_LOADING}`);
  }
  return warnings;
}

/** Why this cannot be a default prefix, if it cannot. */
export function problemWithPrefix(prefix: string, namespace: unknown): string | undefined {
  if (prefix.endsWith(':')) return 'write it without the colon';
  if (!isPrefixName(prefix))
    return 'it must start with a letter, and go on with letters, digits, "_", "-" or inner dots';
  if (typeof namespace !== 'string') return 'its namespace must be a string';
  if (/^<.*>$/.test(namespace)) return 'write its namespace without < and >';
  const forbidden = FORBIDDEN_IN_IRI.exec(namespace)?.[0];
  if (forbidden !== undefined) return forbiddenInIri(forbidden);
  return isAbsoluteIri(namespace) ? undefined : 'its namespace must start with a scheme, as http://example.org/ does';
}
