import type { Command } from 'commander';
import { defineModelApply } from './model-apply.js';
import { addExamples, pluginOption } from './shared.js';

export function defineModel(program: Command): void {
  const model = program.command('model').description('work with a model file');
  const check = model
    .command('check')
    .description('report the errors and warnings of a model, and list its indexes')
    .argument('<file>', 'the model, in Turtle')
    .addOption(pluginOption())
    .action(async (file: string, flags: { plugin?: string[] }) =>
      (await import('../commands/model-check.js')).checkModel(file, flags),
    );
  for (const command of [model, check]) addExamples(command, 'model check data/repo_model.ttl');
  defineModelApply(model);
}
