import { fileChunks, readableFileSize } from '../../host/files.js';
import { ProgressBar } from '../output/progress-bar.js';
import { count, timeSince } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type CorpusFlags = TargetFlags & { readonly words?: string; readonly docs?: string; readonly remove?: boolean };

export async function loadCorpus(wordsfile: string, docsfile: string, flags: TargetFlags): Promise<void> {
  const start = performance.now();
  const progress = new ProgressBar((await readableFileSize(wordsfile)) + (await readableFileSize(docsfile)));
  const [words, docs] = [wordsfile, docsfile].map((name) => ({ name, content: progress.track(fileChunks(name)) }));
  const counts = await withTarget(flags, {}, (target) =>
    target.loadCorpus({ words, docs }).finally(() => progress.clear()),
  );
  const parts = [
    count(counts.wordOccurrences, 'word'),
    count(counts.entityOccurrences, 'mention'),
    count(counts.documents, 'text'),
  ];
  console.log(`loaded ${count(counts.records, 'record')} (${parts.join(', ')}) in ${timeSince(start)}`);
}

export async function removeCorpus(flags: TargetFlags): Promise<void> {
  const { removed } = await withTarget(flags, { mustExist: true }, (target) => target.removeCorpus());
  console.log(removed ? 'removed the corpus' : 'the store has no corpus');
}
