import type { Endpoint } from '../../host/endpoint.js';
import type { Jobs } from '../../host/jobs.js';
import { ModelWatcher } from '../../host/model-file/model-watcher.js';
import { showDiagnostic } from '../../model/model-error.js';
import type { Log } from '../../server/monitoring/log.js';
import { describePlan } from '../output/describe-plan.js';
import { describeError } from '../output/report.js';

/** Puts the model's file in force whenever it is saved, and logs what came of it. */
export async function watchModel(endpoint: Endpoint, jobs: Jobs, log: Log): Promise<ModelWatcher | undefined> {
  const { file } = await endpoint.model();
  if (file === undefined) return undefined;
  return new ModelWatcher(endpoint, {
    file,
    jobs,
    onReload(plan) {
      for (const message of plan.diagnostics.map(showDiagnostic)) log({ level: 'warn', event: 'model', message });
      log({ level: 'info', event: 'model', message: describePlan(`reloaded ${file}`, plan) });
    },
    onRefusal(error) {
      log({ level: 'error', event: 'model', message: `${describeError(error)}\nthe model in force stays` });
    },
  });
}
