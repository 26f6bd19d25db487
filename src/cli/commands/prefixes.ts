import { type Command, InvalidArgumentError } from 'commander';
import { makeVisible } from '../../formats/characters.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { addExamples, formatOption } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import { reportWarnings } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type PrefixesFlags = TargetFlags & {
  readonly set?: Prefixes;
  readonly remove?: Readonly<Record<string, null>>;
  readonly replace?: boolean;
  readonly format: 'sparql' | 'json';
};

export function define(command: Command): void {
  addTargetOptions(command)
    .option('--set <prefix=iri...>', 'add or change these', assignments)
    .option('--remove <prefix...>', 'remove these', removals)
    .option('--replace', 'remove all others, except the built-in ones')
    .addOption(formatOption('how to list them', ['sparql', 'json']))
    .hook('preAction', () => {
      const { set, remove, replace } = command.opts<PrefixesFlags>();
      if (replace && !set) command.error('error: --replace needs the new list, given with --set');
      const both = Object.keys(remove ?? {}).find((prefix) => set && Object.hasOwn(set, prefix));
      if (both !== undefined) command.error(`error: ${both}: is given to both --set and --remove`);
    })
    .action(prefixes);
  addExamples(command, 'prefixes --location data', 'prefixes --location data --set ex=http://example.org/ --remove dc');
}

function assignments(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, prefix, namespace] = /^([^=:]*):?=(.+)$/s.exec(text) ?? [];
  if (namespace === undefined) throw new InvalidArgumentError('Write it like ex=http://example.org/.');
  return { ...earlier, [prefix]: namespace };
}

function removals(text: string, earlier: Record<string, null> = {}): Record<string, null> {
  return { ...earlier, [text.replace(/:$/, '')]: null };
}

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
