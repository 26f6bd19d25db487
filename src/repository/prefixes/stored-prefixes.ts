/** The default prefixes are part of the root, so every thread and process reads those of its own snapshot. */
import { BUILT_IN_PREFIXES, COMMON_PREFIXES, type Prefixes, withoutBuiltIns } from '../../rdf/prefixes.js';
import type { Section } from '../../storage/section.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/write/transaction.js';
import { PREFIXES_SECTION } from '../section-names.js';
import { sectionWithText, textIn } from '../section-text.js';

const INITIAL_PREFIXES = withBuiltIns(COMMON_PREFIXES);

const decoded = new WeakMap<Section, Prefixes>();
/** Each commit has new sections. Parsed queries outlive it if the prefixes are the same object. */
let latest = { text: '', prefixes: INITIAL_PREFIXES };

/** The store's list and the built-in ones, sorted by name. */
export async function defaultPrefixes(snapshot: Snapshot): Promise<Prefixes> {
  const section = snapshot.sections.get(PREFIXES_SECTION);
  if (!section) return INITIAL_PREFIXES;
  const known = decoded.get(section);
  if (known) return known;
  const text = (await textIn(section)) ?? '{}';
  if (text !== latest.text) latest = { text, prefixes: withBuiltIns(JSON.parse(text) as Prefixes) };
  decoded.set(section, latest.prefixes);
  return latest.prefixes;
}

export async function storePrefixes(transaction: Transaction, prefixes: Prefixes): Promise<void> {
  const text = JSON.stringify(withoutBuiltIns(prefixes));
  transaction.setSection(PREFIXES_SECTION, await sectionWithText(transaction.snapshot, text));
}

function withBuiltIns(list: Prefixes): Prefixes {
  const entries = Object.entries({ ...list, ...BUILT_IN_PREFIXES });
  return Object.freeze(Object.fromEntries(entries.sort(([left], [right]) => (left < right ? -1 : 1))));
}
