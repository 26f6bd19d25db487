import { stat } from 'node:fs/promises';
import { makeVisible } from '../../formats/characters.js';
import { locationAt } from '../../host/locations/location-at.js';
import { compact } from '../../host/maintenance/compact.js';
import { restore } from '../../host/maintenance/restore.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { CancelledError, StorageError } from '../../base/errors.js';
import { backupFileIn, repositoriesInBackup, writeBackupFolder } from '../output/backup-folder.js';
import { inRepository } from '../target/in-repository.js';
import { deliverAnswer } from '../output/print-answer.js';
import { count, reportWarnings, timeSince } from '../output/report.js';
import { withRepositories } from '../target/with-repositories.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

const PRIVATE_AS_DEFAULT =
  "this was a private repository, but anyone may read a server's default one: serve it with --private, or restore it with --repository";

export type BackupFlags = TargetFlags & { readonly output?: string; readonly all?: boolean };

export interface RestoreFlags {
  readonly location: string;
  readonly repository?: string;
  readonly replace?: boolean;
}

export async function backup({ output = '-', all, ...flags }: BackupFlags): Promise<void> {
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

export async function restoreFrom(path: string, flags: RestoreFlags): Promise<void> {
  const isFolder = path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory();
  if (!isFolder) return restoreOne(path, flags);
  const names = flags.repository === undefined ? await repositoriesInBackup(path) : [flags.repository];
  for (const repository of names) await restoreOne(backupFileIn(path, repository), { ...flags, repository });
}

async function restoreOne(file: string, { location: root, repository, replace }: RestoreFlags): Promise<void> {
  const start = performance.now();
  const location = repository === undefined ? root : locationAt(root).catalog.locationOf(repository);
  const backup = file === '-' ? { content: process.stdin, name: 'standard input' } : file;
  const { quads, created, isPrivate, warnings } = await untilInterrupted((signal) =>
    restore({ location, replace, backup, signal }),
  );
  reportWarnings(isPrivate && location === root ? [...warnings, PRIVATE_AS_DEFAULT] : warnings);
  const into = repository === undefined ? '' : ` into ${repository}`;
  console.log(`restored ${count(quads, 'statement')}${into} as of ${makeVisible(created)} in ${timeSince(start)}`);
}

export async function verify(flags: TargetFlags): Promise<void> {
  const start = performance.now();
  const report = await withTarget(flags, { readOnly: true }, (target) => target.verify());
  const { problems, quads, terms, blocks, indexes } = report;
  if (problems.length > 0) {
    const lines = problems.map(({ part, problem }) => `  ${part}: ${problem}`);
    throw new StorageError([`the store has ${count(problems.length, 'problem')}:`, ...lines].join('\n'));
  }
  const counts = [count(quads, 'statement'), count(terms, 'term'), count(blocks, 'block')];
  console.log(`ok: ${counts.join(', ')} and ${count(indexes.length, 'index', 'indexes')} in ${timeSince(start)}`);
}

export async function compactLocation(location: string): Promise<void> {
  const start = performance.now();
  const { bytesBefore, bytesAfter, termsDropped } = await untilInterrupted((signal) => compact({ location, signal }));
  const sizes = `from ${megabytes(bytesBefore)} to ${megabytes(bytesAfter)}`;
  const dropped = `dropped ${count(termsDropped, 'unused term')} in ${timeSince(start)}`;
  const hasFile = locationAt(location).folder !== undefined;
  console.log(
    hasFile ? `compacted ${sizes} and ${dropped}` : `${dropped}; nothing was copied, since MongoDB reuses freed space`,
  );
}

/** Ctrl-C lets the work remove its unfinished file. A second one ends the process at once. */
async function untilInterrupted<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const cancel = () => controller.abort();
  process.once('SIGINT', cancel);
  try {
    return await work(controller.signal);
  } catch (cause) {
    throw cause instanceof CancelledError ? new CancelledError('cancelled; the data is as it was', { cause }) : cause;
  } finally {
    process.off('SIGINT', cancel);
  }
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toLocaleString('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 })} MB`;
}
