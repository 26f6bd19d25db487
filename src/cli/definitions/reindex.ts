import type { Command } from 'commander';
import type { ReindexFlags } from '../commands/reindex.js';
import { addExamples, commandWithTarget, modelOption } from '../options/common.js';

export function defineReindex(program: Command): void {
  const command = commandWithTarget(program, 'reindex', 'build the indexes afresh from the data')
    .addOption(modelOption().conflicts('endpoint'))
    .option('--index <id>', 'only the index with this id, last part of an id, or name')
    .action(async (flags: ReindexFlags) => (await import('../commands/reindex.js')).reindex(flags));
  addExamples(command, 'reindex --location data', 'reindex --endpoint http://127.0.0.1:1234/sparql --index titles');
}
