import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { makeVisible } from '../../formats/characters.js';
import { locationAt } from '../../host/locations/location-at.js';
import { restore } from '../../host/maintenance/restore.js';
import { addExamples } from '../options/common.js';
import { locationOption, repositoryOption, requireLocation } from '../options/target.js';
import * as parse from '../options/values.js';
import { backupFileIn, repositoriesInBackup } from '../output/backup-folder.js';
import { untilInterrupted } from '../output/interrupt.js';
import { count, reportWarnings, timeSince } from '../output/report.js';

const PRIVATE_AS_DEFAULT =
  "this was a private repository, but anyone may read a server's default one: serve it with --private, or restore it with --repository";

interface RestoreFlags {
  readonly location: string;
  readonly repository?: string;
  readonly replace?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<file>', 'the backup, a folder from backup --all, or - for standard input', parse.nonEmpty)
    .addOption(locationOption())
    .hook('preAction', requireLocation)
    .addOption(repositoryOption())
    .option('--replace', 'replace a store that holds data or is damaged')
    .action(restoreFrom);
  addExamples(command, 'restore --location data monday.backup', 'restore --location data monday');
}

async function restoreFrom(path: string, flags: RestoreFlags): Promise<void> {
  const isFolder = path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory();
  if (!isFolder) return restoreOne(path, flags);
  const names = flags.repository === undefined ? await repositoriesInBackup(path) : [flags.repository];
  for (const repository of names) await restoreOne(backupFileIn(path, repository), { ...flags, repository });
}

async function restoreOne(file: string, { location: root, repository, replace }: RestoreFlags): Promise<void> {
  const start = performance.now();
  const location = repository === undefined ? root : locationAt(root).catalog.locationOf(repository);
  const backup = file === '-' ? { content: process.stdin, name: 'standard input' } : file;
  const { quads, created, isPrivate, warnings } = await untilInterrupted('cancelled; the data is as it was', (signal) =>
    restore({ location, replace, backup, signal }),
  );
  reportWarnings(isPrivate && location === root ? [...warnings, PRIVATE_AS_DEFAULT] : warnings);
  const into = repository === undefined ? '' : ` into ${repository}`;
  console.log(`restored ${count(quads, 'statement')}${into} as of ${makeVisible(created)} in ${timeSince(start)}`);
}
