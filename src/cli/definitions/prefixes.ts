import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PrefixesFlags } from '../commands/prefixes.js';
import { addExamples, commandWithTarget } from '../options/common.js';

export function definePrefixes(program: Command): void {
  const command = commandWithTarget(program, 'prefixes', 'list or change the prefixes that queries need not declare')
    .option('--set <prefix=iri...>', 'add or change these', assignments)
    .option('--remove <prefix...>', 'remove these', removals)
    .option('--replace', 'remove all others, except the built-in ones')
    .addOption(new Option('--format <name>', 'how to list them').choices(['sparql', 'json']).default('sparql'))
    .hook('preAction', () => {
      const { set, remove, replace } = command.opts<PrefixesFlags>();
      if (replace && !set) command.error('error: --replace needs the new list, given with --set');
      const both = Object.keys(remove ?? {}).find((prefix) => set && Object.hasOwn(set, prefix));
      if (both !== undefined) command.error(`error: ${both}: is given to both --set and --remove`);
    })
    .action(async (flags: PrefixesFlags) => (await import('../commands/prefixes.js')).prefixes(flags));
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
