import { type Command, Option } from 'commander';
import type { BackupFlags, RestoreFlags } from '../commands/maintenance.js';
import * as parse from '../options/values.js';
import type { TargetFlags } from '../target/with-target.js';
import { repositoryOption } from './repository.js';
import { addExamples, commandWithTarget, locationOption, requireLocation } from '../options/common.js';

const commands = () => import('../commands/maintenance.js');

export function defineBackup(program: Command): void {
  const command = commandWithTarget(program, 'backup', 'write the whole store to one file, while writes go on')
    .option('--output <file>', 'gzipped if it ends in .gz (default: standard output)', parse.nonEmpty)
    .addOption(new Option('--all', 'every repository, into the new folder that --output names').conflicts('repository'))
    .action(async (flags: BackupFlags) => {
      if (flags.all && (flags.output ?? '-') === '-') command.error('error: --all needs --output <folder>');
      if ((flags.output ?? '-') === '-' && process.stdout.isTTY)
        command.error('error: a backup is not text; give --output <file>, or pipe it');
      await (await commands()).backup(flags);
    });
  addExamples(command, 'backup --location data --output monday.backup', 'backup --location data --all --output monday');
}

export function defineRestore(program: Command): void {
  const command = program
    .command('restore')
    .description('make a store from a backup')
    .argument('<file>', 'the backup, a folder from backup --all, or - for standard input', parse.nonEmpty)
    .addOption(locationOption())
    .hook('preAction', requireLocation)
    .addOption(repositoryOption())
    .option('--replace', 'replace a store that holds data or is damaged')
    .action(async (file: string, flags: RestoreFlags) => (await commands()).restoreFrom(file, flags));
  addExamples(command, 'restore --location data monday.backup', 'restore --location data monday');
}

export function defineVerify(program: Command): void {
  const description = 'check every block, the dictionary and the quads, and each index against a rebuild';
  const command = commandWithTarget(program, 'verify', description).action(async (flags: TargetFlags) =>
    (await commands()).verify(flags),
  );
  addExamples(command, 'verify --location data');
}

export function defineCompact(program: Command): void {
  const command = program
    .command('compact')
    .description('give back disk space and unused terms; in a folder, no server may hold the store')
    .addOption(locationOption())
    .hook('preAction', requireLocation)
    .action(async ({ location }: { location: string }) => (await commands()).compactLocation(location));
  addExamples(command, 'compact --location data');
}
