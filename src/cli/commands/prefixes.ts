import { makeVisible } from '../../formats/characters.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { reportWarnings } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type PrefixesFlags = TargetFlags & {
  readonly set?: Prefixes;
  readonly remove?: Readonly<Record<string, null>>;
  readonly replace?: boolean;
  readonly format: 'sparql' | 'json';
};

/** Prints the list, after any change. */
export async function prefixes(flags: PrefixesFlags): Promise<void> {
  const list = await (flags.set || flags.remove
    ? change(flags)
    : withTarget(flags, { readOnly: true }, (target) => target.prefixes()));
  if (flags.format === 'json') return console.log(JSON.stringify(list, undefined, 2));
  for (const [prefix, namespace] of Object.entries(list)) console.log(makeVisible(`PREFIX ${prefix}: <${namespace}>`));
}

async function change(flags: PrefixesFlags): Promise<Prefixes> {
  const { set, remove, replace } = flags;
  const result = await withTarget(flags, { mustExist: !set }, (target) =>
    target.changePrefixes({ prefixes: { ...set, ...remove }, mode: replace ? 'replace' : 'patch' }),
  );
  reportWarnings(result.warnings);
  return result.prefixes;
}
