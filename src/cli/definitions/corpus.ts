import { type Command, Option } from 'commander';
import type { CorpusFlags } from '../commands/corpus.js';
import * as parse from '../options/values.js';
import { addExamples, commandWithTarget } from '../options/common.js';

export function defineCorpus(program: Command): void {
  const command: Command = commandWithTarget(
    program,
    'corpus',
    "load a text corpus in QLever's format, in place of any other",
  )
    .option('--words <file>', 'the wordsfile: token, flag, record id and score, with tabs between', parse.nonEmpty)
    .option('--docs <file>', 'the docsfile: id and text, with a tab between', parse.nonEmpty)
    .addOption(new Option('--remove', 'remove the corpus').conflicts(['words', 'docs']))
    .action(async (flags: CorpusFlags) => {
      const { words, docs, remove } = flags;
      const commands = await import('../commands/corpus.js');
      if (remove) return commands.removeCorpus(flags);
      if (!words || !docs) return command.error('error: give both --words <file> and --docs <file>, or --remove');
      return commands.loadCorpus(words, docs, flags);
    });
  addExamples(command, 'corpus --location data --words words.tsv --docs docs.tsv', 'corpus --location data --remove');
}
