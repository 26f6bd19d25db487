import type { Command } from 'commander';
import { defineModelApply } from './model-apply.js';
import { defineModelTools } from './model-tools.js';
import { addExamples } from '../options/common.js';

export function defineModel(program: Command): void {
  const model = program.command('model').description('work with a model file');
  defineModelTools(model);
  addExamples(model, 'model init --location data', 'model check data/repo_model.ttl', 'model graph --location data');
  defineModelApply(model);
}
