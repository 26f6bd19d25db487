import type { Command } from 'commander';
import type { ModelApplyFlags } from '../commands/model-apply.js';
import { addExamples, commandWithTarget } from '../options/common.js';

export function defineModelApply(model: Command): void {
  const command = commandWithTarget(model, 'apply', 'put a model in force, building only the indexes that differ')
    .argument('<file>', 'the model, in Turtle')
    .option('--dry-run', 'only say which indexes would be kept, built and dropped')
    .action(async (file: string, flags: ModelApplyFlags) =>
      (await import('../commands/model-apply.js')).applyModel(file, flags),
    );
  addExamples(
    command,
    'model apply new.ttl --location data --dry-run',
    'model apply new.ttl --endpoint http://127.0.0.1:1234/sparql',
  );
}
