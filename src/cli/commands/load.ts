import type { LoadSummary } from '../../host/endpoint.js';
import { fileChunks, readableFileSize } from '../../host/files.js';
import type { RemoteOptions } from '../../host/remote/node-remote-access.js';
import { DataError } from '../../rdf/errors.js';
import { ProgressBar } from '../progress-bar.js';
import { count, reportWarnings, timeSince } from '../report.js';
import { withLocation } from '../with-target.js';

export interface LoadFlags extends RemoteOptions {
  readonly location: string;
  readonly model?: string;
  readonly graph?: string;
  readonly base?: string;
  readonly skipInvalid?: boolean;
  readonly strict?: boolean;
}

export async function load(files: readonly string[], flags: LoadFlags): Promise<void> {
  const { location, model, graph, base, skipInvalid, strict, allowRemote, importDir } = flags;
  const start = performance.now();
  const progress = new ProgressBar(await totalSize(files));
  const sources = files.map((name) => ({ name, content: progress.track(fileChunks(name)) }));

  const summary = await withLocation({ location, model, allowRemote, importDir }, (endpoint) =>
    endpoint.load({ sources, graph, baseIri: base, skipInvalid, strict }).finally(() => progress.clear()),
  );
  reportWarnings(summary.warnings);
  console.log(`${describeLoad(summary, files.length)} in ${timeSince(start)}`);
}

/** Names every file that cannot be read, not only the first. */
async function totalSize(files: readonly string[]): Promise<number> {
  const problems: string[] = [];
  let total = 0;
  for (const file of files) {
    try {
      total += await readableFileSize(file);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      problems.push(error.message);
    }
  }
  if (problems.length > 0) throw new DataError(problems.join('\n'));
  return total;
}

function describeLoad({ read, added, skipped }: LoadSummary, fileCount: number): string {
  const notes = [`${added.toLocaleString('en')} new`];
  if (skipped > 0) notes.push(`${count(skipped, 'bad line')} skipped`);
  return `loaded ${count(read, 'statement')} (${notes.join(', ')}) from ${count(fileCount, 'file')}`;
}
