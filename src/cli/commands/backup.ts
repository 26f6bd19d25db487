import { type Command, Option } from 'commander';
import { makeVisible } from '../../formats/characters.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { addExamples, outputOption } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import { nonEmpty } from '../options/values.js';
import { backupFileIn, writeBackupFolder } from '../output/backup-folder.js';
import { deliverAnswer } from '../output/print-answer.js';
import { timeSince } from '../output/report.js';
import { inRepository } from '../target/in-repository.js';
import { withRepositories } from '../target/with-repositories.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type BackupFlags = TargetFlags & { readonly output?: string; readonly all?: boolean };

export function define(command: Command): void {
  addTargetOptions(command)
    .argument('[file]', 'the same as --output', nonEmpty)
    .addOption(outputOption())
    .addOption(new Option('--all', 'every repository, into the new folder that --output names').conflicts('repository'))
    .hook('preAction', () => {
      const { all, output: named } = command.opts<BackupFlags>();
      const file = command.args.at(0);
      if (file !== undefined && named !== undefined) command.error('error: give a file or --output, not both');
      const output = file ?? named ?? '-';
      if (output !== '-') return;
      if (all) command.error('error: --all needs --output <dir>');
      if (process.stdout.isTTY) command.error('error: a backup is not text; give --output <file>, or pipe it');
    })
    .action((file: string | undefined, flags: BackupFlags) => backup({ ...flags, output: file ?? flags.output }));
  addExamples(command, 'backup --location data --output monday.backup', 'backup --location data --all --output monday');
}

async function backup({ output = '-', all, ...flags }: BackupFlags): Promise<void> {
  const start = performance.now();
  await (all ? backUpAll(flags, output) : backUpOne(flags, output));
  if (output !== '-') console.log(`wrote the backup ${makeVisible(output)} in ${timeSince(start)}`);
}

function backUpOne(flags: TargetFlags, output: string): Promise<void> {
  return withTarget(flags, { readOnly: true, allowMissingIndexes: true }, async (target) =>
    deliverAnswer(await target.backup(), output),
  );
}

async function backUpAll(flags: TargetFlags, folder: string): Promise<void> {
  const entries = await withRepositories(flags, (repositories) => repositories.list());
  // Always asked for, so that one who is not the server's admin is refused, and not given the few that they see.
  const names = new Set([DEFAULT_REPOSITORY, ...entries.map(({ name }) => name)]);
  await writeBackupFolder(folder, async (partial) => {
    for (const name of names) {
      await backUpOne({ ...flags, ...(await inRepository(flags, name)) }, backupFileIn(partial, name));
    }
  });
}
