import { UsageError } from '../../base/errors.js';
import { excerpt } from '../../formats/problems.js';
import { BUILT_IN_PREFIXES, type Prefixes } from '../../rdf/prefixes.js';
import type { Store } from '../../store/store.js';
import type { Transaction } from '../../store/write/transaction.js';
import { adoptPrefixes, problemWithPrefix } from './declared-prefixes.js';
import { defaultPrefixes, storePrefixes } from './stored-prefixes.js';

/** Namespaces by prefix, without the colon. `null` removes a prefix. */
export type PrefixChanges = Readonly<Record<string, string | null>>;

/** `patch` changes the prefixes that are named, and `replace` also removes all others. `adopt` only adds, as a load does. */
export type PrefixMode = (typeof PREFIX_MODES)[number];
export const PREFIX_MODES = ['patch', 'replace', 'adopt'] as const;

export interface ChangePrefixesOptions {
  /** The default is `patch`. */
  readonly mode?: PrefixMode;
}

export interface PrefixesResult {
  /** All that are now in force, the built-in ones included. */
  readonly prefixes: Prefixes;
  readonly warnings: readonly string[];
}

type Change = readonly [prefix: string, namespace: string | null];

const BUILT_IN = new Map<string, string>(Object.entries(BUILT_IN_PREFIXES));

export function changePrefixes(store: Store, prefixes: PrefixChanges, mode: PrefixMode): Promise<PrefixesResult> {
  const changes = checkedChanges(prefixes);
  return store.write(
    async (transaction) => {
      const warnings =
        mode === 'adopt'
          ? await adoptPrefixes(transaction, withoutRemovals(changes))
          : await applyChanges(transaction, changes, mode);
      return { prefixes: await defaultPrefixes(transaction.snapshot), warnings };
    },
    { isRepeatable: true },
  );
}

async function applyChanges(transaction: Transaction, changes: readonly Change[], mode: PrefixMode): Promise<string[]> {
  const before = await defaultPrefixes(transaction.snapshot);
  const kept = mode === 'replace' ? [] : Object.entries(before);
  await storePrefixes(transaction, withoutRemovals(new Map([...kept, ...changes])));

  return changes.flatMap(([prefix, namespace]) => {
    const builtIn = BUILT_IN.get(prefix);
    if (builtIn !== undefined && builtIn !== namespace) return `${prefix}: is built in, and stays <${builtIn}>`;
    return namespace === null && !Object.hasOwn(before, prefix) ? `there is no prefix ${prefix}: to remove` : [];
  });
}

function withoutRemovals(changes: Iterable<Change>): Prefixes {
  return Object.fromEntries([...changes].filter((change): change is [string, string] => change[1] !== null));
}

/** They may come straight from a request's JSON. */
function checkedChanges(changes: unknown): Change[] {
  if (Object.prototype.toString.call(changes) !== '[object Object]') {
    throw new UsageError('the prefixes must be an object, such as {"ex": "http://example.org/"}');
  }
  const entries = Object.entries(changes as PrefixChanges);
  for (const [prefix, namespace] of entries) {
    const problem = namespace === null ? undefined : problemWithPrefix(prefix, namespace);
    if (problem) throw new UsageError(`${excerpt(prefix)} cannot be a prefix: ${problem}`);
  }
  return entries;
}
