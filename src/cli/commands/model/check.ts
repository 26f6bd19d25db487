import type { Command } from 'commander';
import { makeVisible } from '../../../formats/characters.js';
import { showDiagnostic } from '../../../model/model-error.js';
import { addExamples } from '../../options/common.js';
import { count, reportWarnings } from '../../output/report.js';
import { type ModelFlags, withModelTools } from '../../target/with-model-tools.js';

export function defineCheck(command: Command): void {
  command
    .description('report the errors and warnings of a model; with --location, also what no data has')
    .argument('<file>', 'the model, in Turtle')
    .action(checkModel);
  addExamples(command, 'model check data/repo_model.ttl', 'model check my-model.ttl --location data');
}

async function checkModel(file: string, flags: ModelFlags): Promise<void> {
  const { nodes } = await withModelTools(file, flags, async (repository, { model }) => {
    const outline = await repository.modelTools.graph({ model });
    if (model) reportWarnings((await repository.planModel(model)).diagnostics.map(showDiagnostic));
    return outline;
  });
  const indexes = nodes.flatMap(({ index }) => index ?? []);
  console.log(`${file} is a valid model with ${count(indexes.length, 'index', 'indexes')}`);
  for (const { name, type } of indexes) console.log(`  ${makeVisible(name)} (${type.replace(/^.*[/#]/, '')})`);
}
