import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import type { Limits } from '../../base/limits.js';
import { CORPUS_SECTION, type CorpusCounts, corpusCounts } from '../../search/text/corpus/corpus-section.js';
import { type CorpusFiles, loadCorpus } from '../../search/text/corpus/load-corpus.js';
import type { Store } from '../../store/store.js';
import { FileNames } from './loaded-files.js';

export interface CorpusRemoval {
  /** False if there was none. */
  readonly removed: boolean;
}

export function runLoadCorpus(
  store: Store,
  files: CorpusFiles,
  limits: Limits,
  options: DeadlineOptions,
): Promise<CorpusCounts> {
  const fileNames = new FileNames();
  fileNames.add(files.words.name);
  return store.write(
    async (transaction) => {
      await fileNames.store(transaction, 'corpus', false);
      return loadCorpus(transaction, files, limits);
    },
    { deadline: new Deadline(options), bulk: true },
  );
}

export function runRemoveCorpus(store: Store): Promise<CorpusRemoval> {
  return store.write((transaction) => {
    const removed = corpusCounts(transaction.snapshot) !== undefined;
    if (removed) transaction.setSection(CORPUS_SECTION, undefined);
    return { removed };
  });
}
