/** Every test that is not simply run and compared term by term. */
import { existsSync } from 'node:fs';

const STRINGS_ARE_ONE_TYPE = 'since RDF 1.1, "a" and "a"^^xsd:string are the same term';

/** Tests that contradict a later standard. They are run, and must fail. */
export const CONTRADICTED = new Map([['sparql10/sort#dawg-sort-11', STRINGS_ARE_ONE_TYPE]]);

/** Tests whose numbers are compared by value and datatype. */
export const NUMBERS_BY_VALUE = new Set([]);

/** Entries that hold nothing to run. Each gives its reason only while that reason is true. */
export function reasonNotRunnable({ suite, type, entry }) {
  const action = entry.get('action');
  if (suite === 'sparql11/http-rdf-update' && !action && entry.get('approval').localName === 'Deprecated') {
    return 'prose only; the W3C has replaced it with sparql11/graph-store-protocol';
  }
  if (suite === 'sparql10/open-world' && !type && !existsSync(new URL(action.get('query').value))) {
    return 'a draft that no manifest includes, and whose query file is not in the suite';
  }
  return undefined;
}
