import { executeUpdate } from '../sparql/update/execute-update.js';
import { Deadline } from '../store/deadline.js';
import type { Store } from '../store/store.js';
import type { Models } from './models.js';
import { evaluationOptions, parseUpdate, type RequestOptions } from './requests.js';
import { defaultPrefixes } from './prefixes/stored-prefixes.js';

/** Told before the text is parsed. A false alarm costs only a commit of its own. */
const MAY_LOAD = /\bLOAD\b/i;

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
  // The prefixes and the model's limit are read only in the write's turn, so that writes keep the order of their calls.
  const deadline = new Deadline(options);
  return store.write(
    async (transaction) => {
      const prefixes = await defaultPrefixes(transaction.snapshot);
      const active = await models.of(transaction.snapshot);
      const { aggregates } = models.registry;
      const update = parseUpdate(text, options, { prefixes, aggregates, extensions: active.extensions });
      if (options.timeoutMs === undefined) deadline.limitTo(active.model.settings.timeoutUpdate * 1000);
      deadline.check();
      const warnings: string[] = [];
      await executeUpdate(update, transaction, evaluationOptions(update, options, active, { deadline, warnings }));
      return { ...transaction.counts, warnings };
    },
    // Writes that came earlier should not have to wait for a download before they are committed.
    { deadline, bulk: MAY_LOAD.test(text) },
  );
}
