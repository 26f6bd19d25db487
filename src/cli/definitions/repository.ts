import { type Command, Option } from 'commander';
import type { RepositoryFlags } from '../commands/repository.js';
import type { Whereabouts } from '../target/in-repository.js';
import * as parse from '../options/values.js';
import { addExamples, commandWithTarget } from '../options/common.js';

const commands = () => import('../commands/repository.js');

export function defineRepository(program: Command): void {
  const group = program.command('repository').description('list, create, close or drop repositories');
  addExamples(group, 'repository create books --location data', 'load --location data --repository books books.ttl');

  const list = commandWithTarget(group, 'list', 'name the repositories').action(async (flags: RepositoryFlags) =>
    (await commands()).listRepositories(flags),
  );
  addExamples(list, 'repository list --location data');

  const create = commandWithTarget(group, 'create', 'make an empty repository')
    .argument('<name>', 'up to 48 of a-z, 0-9, _ and -')
    .option('--model <file>', 'its model, which is copied (default: the default model)', parse.nonEmpty)
    .action(async (name: string, flags: RepositoryFlags) => (await commands()).createRepository(name, flags));
  addExamples(create, 'repository create books --location data --model books.ttl');

  const close = commandWithTarget(group, 'close', "have a server give up a repository's files until its next use")
    .argument('<name>', 'the repository')
    .action(async (name: string, flags: RepositoryFlags) => (await commands()).closeRepository(name, flags));
  addExamples(close, 'repository close books --endpoint http://127.0.0.1:1234/sparql');

  const drop: Command = commandWithTarget(group, 'drop', 'delete a repository with its data and its model')
    .argument('<name>', 'the repository')
    .option('-y, --yes', 'do not ask first')
    .action(async (name: string, flags: RepositoryFlags) => {
      if (!flags.yes && !process.stdin.isTTY) drop.error('error: there is no terminal to ask at; add --yes to drop');
      await (await commands()).dropRepository(name, flags);
    });
  addExamples(drop, 'repository drop books --location data');
}

export function repositoryOption(): Option {
  return new Option('--repository <name>', 'work on this repository, and not on the default one');
}

/** Gives `--repository` to every command that takes a location, except to those that work on the whole of it. */
export function addRepositoryOptions(command: Command, exceptions: readonly string[]): void {
  if (exceptions.includes(command.name())) return;
  for (const subcommand of command.commands) addRepositoryOptions(subcommand, exceptions);
  if (!command.options.some((option) => option.name() === 'location')) return;
  command.addOption(repositoryOption().conflicts('demo')).hook('preAction', pointAtRepository);
}

async function pointAtRepository(command: Command): Promise<void> {
  const { repository, location, endpoint } = command.opts<{ repository?: string; location?: string; endpoint?: URL }>();
  if (repository === undefined) return;
  const root: Whereabouts = endpoint
    ? { endpoint }
    : { location: location ?? command.error('error: --repository needs --location <dir>') };
  const { inRepository } = await import('../target/in-repository.js');
  for (const [name, value] of Object.entries(await inRepository(root, repository))) command.setOptionValue(name, value);
}
