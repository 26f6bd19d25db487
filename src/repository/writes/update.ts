import { Deadline } from '../../base/deadline.js';
import { dataChangesOf } from '../../sparql/update/data-changes.js';
import { executeUpdate } from '../../sparql/update/execute-update.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { DataWrite, Writer } from '../../store/write/writer.js';
import type { Models } from '../live-model/models.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import { evaluationOptions, parseDefaults, parseUpdate, type RequestOptions } from '../requests/request.js';

/** Told before the text is parsed. A false alarm costs only a commit of its own. */
const MAY_LOAD = /\bLOAD\b/i;
/** Likewise. Here it costs a second parse. */
const MAY_BE_DATA = /DATA\s*\{/i;
/** A longer update gains little by sharing its change with others. */
const LONGEST_JOINED_TEXT = 8192;

export interface UpdateResult {
  /** How many quads really came and went. */
  readonly added: number;
  readonly removed: number;
  readonly warnings: readonly string[];
}

export async function runUpdate(
  store: Writer,
  models: Models,
  text: string,
  options: RequestOptions,
): Promise<UpdateResult> {
  // The prefixes and the model's limit are read only in the write's turn, so that writes keep the order of their calls.
  const deadline = new Deadline(options);
  const begin = async (snapshot: Snapshot) => {
    const prefixes = await defaultPrefixes(snapshot);
    const active = await models.of(snapshot);
    if (options.timeoutMs === undefined) deadline.limitTo(active.model.settings.timeoutUpdate * 1000);
    const update = parseUpdate(text, options, parseDefaults(prefixes, active, deadline));
    deadline.check();
    return { update, active };
  };
  const asData: DataWrite<UpdateResult> = {
    changes: async (snapshot) => dataChangesOf((await begin(snapshot)).update),
    result: ({ added, removed }) => ({ added, removed, warnings: [] }),
  };
  const mayBeSmallData = text.length <= LONGEST_JOINED_TEXT && MAY_BE_DATA.test(text);
  const mayLoad = MAY_LOAD.test(text);

  return store.write(
    async (transaction) => {
      const { update, active } = await begin(transaction.snapshot);
      const warnings: string[] = [];
      await executeUpdate(update, transaction, evaluationOptions(update, options, active, { deadline, warnings }));
      return { ...transaction.counts, warnings };
    },
    // Writes that came earlier should not have to wait for a download before they are committed.
    { deadline, bulk: mayLoad, isRepeatable: !mayLoad, asData: mayBeSmallData ? asData : undefined },
  );
}
