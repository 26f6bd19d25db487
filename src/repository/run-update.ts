import { executeUpdate } from '../sparql/update/execute-update.js';
import { Deadline } from '../store/deadline.js';
import type { Store } from '../store/store.js';
import type { Models } from './models.js';
import { evaluationOptions, parseUpdate, type RequestOptions } from './requests.js';

export interface UpdateResult {
  /** How many quads really came and went. */
  readonly added: number;
  readonly removed: number;
  readonly warnings: readonly string[];
}

export async function runUpdate(
  store: Store,
  models: Models,
  text: string,
  options: RequestOptions,
): Promise<UpdateResult> {
  const update = parseUpdate(text, options);
  // The model is asked for its limit only in the write's turn, so that writes keep the order of their calls.
  const deadline = new Deadline(options);
  return store.write(
    async (transaction) => {
      const active = await models.of(transaction.snapshot);
      if (options.timeoutMs === undefined) deadline.limitTo(active.model.settings.timeoutUpdate * 1000);
      deadline.check();
      const warnings: string[] = [];
      await executeUpdate(update, transaction, evaluationOptions(update, options, active, { deadline, warnings }));
      return { ...transaction.counts, warnings };
    },
    // Writes that came earlier should not have to wait for a download before they are committed.
    { deadline, bulk: update.operations.some(({ kind }) => kind === 'load') },
  );
}
