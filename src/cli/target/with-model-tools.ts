import { readTextFile } from '../../host/files.js';
import { importPlugins } from '../../host/import-plugins.js';
import { Repository } from '../../host/repository.js';
import type { ModelChoice } from '../../repository/live-model/model-tools.js';
import { reportWarnings } from '../output/report.js';

export interface ModelFlags {
  readonly location?: string;
  readonly plugin?: readonly string[];
}

/** Reads the store at the location, also beside a server. Without a location, the store is an empty one in memory. */
export async function withModelTools<Result>(
  file: string | undefined,
  { location, plugin }: ModelFlags,
  work: (repository: Pick<Repository, 'modelTools' | 'planModel'>, choice: ModelChoice) => Promise<Result>,
): Promise<Result> {
  const model = file === undefined ? undefined : { text: await readTextFile(file), file };
  const repository = await Repository.open({
    location,
    readOnly: location !== undefined,
    allowMissingIndexes: true,
    plugins: await importPlugins(plugin),
    // They are about the model in force.
    onWarning: (warning) => reportWarnings(model ? [] : [warning]),
  });
  try {
    return await work(repository, { model });
  } finally {
    await repository.close();
  }
}
