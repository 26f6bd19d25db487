import type { Deadline } from '../../store/deadline.js';
import { SPOG } from '../../store/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { countData, type DataCounts } from './data-counts.js';
import { Remembered } from './remembered.js';

/** What a repository says about its data. It is worked out when it is asked for, and kept until the data changes. */
export class Descriptions {
  readonly #counts = new Remembered<DataCounts>();

  counts(snapshot: Snapshot, deadline: Deadline): Promise<DataCounts> {
    return this.#counts.get(dataVersion(snapshot), '', deadline, () => countData(snapshot.quads, deadline));
  }
}

/** Block ids are never used again, so the same root means the same quads. */
function dataVersion({ quads }: Snapshot): unknown {
  return quads.tree(SPOG).root;
}
