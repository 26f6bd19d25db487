import { makeVisible } from '../../formats/characters.js';
import { compact } from '../../host/maintenance/compact.js';
import { restore } from '../../host/maintenance/restore.js';
import { CancelledError, StorageError } from '../../rdf/errors.js';
import { deliverAnswer } from '../print-answer.js';
import { count, reportWarnings, timeSince } from '../report.js';
import { type TargetFlags, withTarget } from '../with-target.js';

export type BackupFlags = TargetFlags & { readonly output?: string };

export interface RestoreFlags {
  readonly location: string;
  readonly replace?: boolean;
}

export function backup(flags: BackupFlags): Promise<void> {
  const { output = '-' } = flags;
  const start = performance.now();
  return withTarget(flags, { readOnly: true, allowMissingIndexes: true }, async (target) => {
    await deliverAnswer(await target.backup(), output);
    if (output !== '-') console.log(`wrote the backup ${makeVisible(output)} in ${timeSince(start)}`);
  });
}

export async function restoreFrom(file: string, { location, replace }: RestoreFlags): Promise<void> {
  const start = performance.now();
  const backup = file === '-' ? { content: process.stdin, name: 'standard input' } : file;
  const { quads, created, warnings } = await untilInterrupted((signal) =>
    restore({ location, replace, backup, signal }),
  );
  reportWarnings(warnings);
  console.log(`restored ${count(quads, 'statement')} as of ${makeVisible(created)} in ${timeSince(start)}`);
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
  console.log(`compacted ${sizes} and dropped ${count(termsDropped, 'unused term')} in ${timeSince(start)}`);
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
