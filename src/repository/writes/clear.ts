import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { clearGraphs } from '../../sparql/update/graph-management.js';
import type { Writer } from '../../store/write/writer.js';
import { chosenGraph, type GraphOptions } from '../graph-options.js';

export interface ClearOptions extends GraphOptions, DeadlineOptions {}

export interface ClearResult {
  readonly removed: number;
}

export function runClear(store: Writer, options: ClearOptions): Promise<ClearResult> {
  const graph = chosenGraph(options);
  return store.write(
    async (transaction) => {
      await clearGraphs(graph ?? 'all', transaction);
      return { removed: transaction.counts.removed };
    },
    { deadline: new Deadline(options), bulk: true },
  );
}
