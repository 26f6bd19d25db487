import { type Command, Option } from 'commander';
import { fileChunks, readableFileSize } from '../../host/files.js';
import { addExamples } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import * as parse from '../options/values.js';
import { ProgressBar } from '../output/progress-bar.js';
import { count, timeSince } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type CorpusFlags = TargetFlags & { readonly words?: string; readonly docs?: string; readonly remove?: boolean };

export function define(command: Command): void {
  addTargetOptions(command)
    .option('--words <file>', 'the wordsfile: token, flag, record id and score, with tabs between', parse.nonEmpty)
    .option('--docs <file>', 'the docsfile: id and text, with a tab between', parse.nonEmpty)
    .addOption(new Option('--remove', 'remove the corpus').conflicts(['words', 'docs']))
    .action((flags: CorpusFlags) => {
      const { words, docs, remove } = flags;
      if (remove) return removeCorpus(flags);
      if (!words || !docs) return command.error('error: give both --words <file> and --docs <file>, or --remove');
      return loadCorpus(words, docs, flags);
    });
  addExamples(command, 'corpus --location data --words words.tsv --docs docs.tsv', 'corpus --location data --remove');
}

async function loadCorpus(wordsfile: string, docsfile: string, flags: TargetFlags): Promise<void> {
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

async function removeCorpus(flags: TargetFlags): Promise<void> {
  const { removed } = await withTarget(flags, { mustExist: true }, (target) => target.removeCorpus());
  console.log(removed ? 'removed the corpus' : 'the store has no corpus');
}
