import type { Command } from 'commander';
import { TrimaranError } from '../../base/errors.js';
import { makeVisible } from '../../formats/characters.js';
import { readTextFile } from '../../host/files.js';
import { importPlugins } from '../../host/import-plugins.js';
import { checkModel } from '../../host/locations/open-location.js';
import { DEFAULT_REPOSITORY, UnknownRepositoryError } from '../../host/repositories/repositories.js';
import { addExamples, addYesOption } from '../options/common.js';
import { addRootOptions } from '../options/target.js';
import * as parse from '../options/values.js';
import { confirm } from '../output/confirm.js';
import { reportWarnings } from '../output/report.js';
import { withRepositories } from '../target/with-repositories.js';
import type { TargetFlags } from '../target/with-target.js';

type RepositoryFlags = TargetFlags & { readonly model?: string; readonly yes?: boolean };

export function define(group: Command): void {
  addExamples(group, 'repository create books --location data', 'load --location data --repository books books.ttl');

  const list = addRootOptions(group.command('list')).description('name the repositories').action(listRepositories);
  addExamples(list, 'repository list --location data');

  const create = addRootOptions(group.command('create'))
    .description('make an empty repository')
    .argument('<name>', 'up to 48 of a-z, 0-9, _ and -')
    .option('--model <file>', 'its model, which is copied (default: the default model)', parse.nonEmpty)
    .action(createRepository);
  addExamples(create, 'repository create books --location data --model books.ttl');

  const close = addRootOptions(group.command('close'))
    .description("have a server give up a repository's files until its next use")
    .argument('<name>', 'the repository')
    .action(closeRepository);
  addExamples(close, 'repository close books --endpoint http://127.0.0.1:1234/sparql');

  const remove = addRootOptions(group.command('remove'))
    .description('remove a repository with its data and its model')
    .argument('<name>', 'the repository');
  addYesOption(remove).action((name: string, flags: RepositoryFlags) => removeRepository(name, flags, confirm));
  addExamples(remove, 'repository remove books --location data');
}

/** Only a server knows which are open. */
export async function listRepositories(flags: TargetFlags): Promise<void> {
  const entries = await withRepositories(flags, (repositories) => repositories.list());
  const width = entries.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  for (const { name, isOpen } of entries) {
    console.log(makeVisible(flags.endpoint ? `${name.padEnd(width)}  ${isOpen ? 'open' : 'closed'}` : name));
  }
}

export async function createRepository(name: string, flags: RepositoryFlags): Promise<void> {
  const file = flags.model;
  const source = file === undefined ? undefined : { text: await readTextFile(file), file };
  // Checked here too, where an error can name the file. A server may have plug-ins that we lack.
  if (source && !flags.endpoint) await checkModel(source, { plugins: await importPlugins(flags.plugin) });
  const { warnings } = await withRepositories(flags, (all) => all.create(name, { model: source?.text }));
  reportWarnings(warnings);
  console.log(`created the repository ${name}`);
}

export async function closeRepository(name: string, flags: TargetFlags): Promise<void> {
  await withRepositories(flags, (repositories) => repositories.close(name));
  console.log(`the repository ${name} is closed`);
}

export function removeRepository(
  name: string,
  flags: RepositoryFlags,
  ask: (question: string) => Promise<boolean>,
): Promise<void> {
  return withRepositories(flags, async (repositories) => {
    // Nobody is asked about a removal that is bound to be refused.
    if (!flags.yes && name !== DEFAULT_REPOSITORY) {
      if (!(await repositories.list()).some((entry) => entry.name === name)) throw new UnknownRepositoryError(name);
      const isAgreed = await ask(`Remove the repository ${name} with all its data?`);
      if (!isAgreed) throw new TrimaranError('nothing was removed');
    }
    await repositories.drop(name);
    console.log(`removed the repository ${name}`);
  });
}
