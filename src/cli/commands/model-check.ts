import { makeVisible } from '../../formats/characters.js';
import { showDiagnostic } from '../../model/model-error.js';
import { count, reportWarnings } from '../output/report.js';
import { type ModelFlags, withModelTools } from '../target/with-model-tools.js';

export async function checkModel(file: string, flags: ModelFlags): Promise<void> {
  const { nodes } = await withModelTools(file, flags, async (repository, { model }) => {
    const outline = await repository.modelTools.graph({ model });
    if (model) reportWarnings((await repository.planModel(model)).diagnostics.map(showDiagnostic));
    return outline;
  });
  const indexes = nodes.flatMap(({ index }) => index ?? []);
  console.log(`${file} is a valid model with ${count(indexes.length, 'index', 'indexes')}`);
  for (const { name, type } of indexes) console.log(`  ${makeVisible(name)} (${type.replace(/^.*[/#]/, '')})`);
}
