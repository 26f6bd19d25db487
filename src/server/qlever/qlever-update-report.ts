import { echoOf } from '../../host/answers/dialects/qlever-answer.js';
import type { UpdateResult } from '../../repository/writes/update.js';

/**
 * What QLever's web page reads after an update. An update is not measured step by step, so it has no tree.
 * @param start When the update began, by `performance.now()`.
 */
export function qleverUpdateReport(text: string, { added, removed, warnings }: UpdateResult, start: number): object {
  const elapsed = `${Math.ceil(performance.now() - start)}ms`;
  return {
    update: echoOf(text),
    status: 'OK',
    warnings,
    'delta-triples': { operation: { inserted: added, deleted: removed, total: added + removed } },
    time: { total: elapsed, computeResult: elapsed },
    runtimeInformation: { meta: {}, query_execution_tree: null },
  };
}
