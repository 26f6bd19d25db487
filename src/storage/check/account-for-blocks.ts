/** Each stored block must be in exactly one tree, or else on a list of blocks that will be committed or freed. */
import type { Pending } from '../../base/maybe-promise.js';
import type { Backend } from '../backends/backend.js';
import type { NodeSource } from '../blocks/node-source.js';
import type { BlockId } from '../blocks/node.js';
import { decodeRoot } from '../root-record.js';
import { treesOf } from '../section.js';
import { blockRuns } from '../tree/block-ids.js';

const MOST_NAMED_BLOCKS = 5;
const BLOCKS_PER_READ = 256;

const UNKNOWN = 0;
const LISTED = 1;
const REACHED = 2;

export interface BlockAccount {
  readonly blocks: number;
  readonly faults: readonly string[];
}

/** It looks at the latest version, so call it under a lease: that keeps all later versions readable too. */
export async function accountForBlocks(
  backend: Backend,
  source: NodeSource,
  pause: () => Pending,
): Promise<BlockAccount> {
  const { root, stored, listed } = await backend.inventory();
  const states = new Uint8Array(stored.length);
  for (const id of listed) states[placeOf(stored, id)] = LISTED;

  const doomed: BlockId[] = [];
  const shared: BlockId[] = [];
  try {
    for (const tree of root.bytes ? treesOf(decodeRoot(root.bytes, source)) : []) {
      for await (const { ids } of blockRuns(tree)) {
        await pause();
        for (const id of ids) {
          const place = placeOf(stored, id);
          if (states[place] === LISTED) doomed.push(id);
          if (states[place] === REACHED) shared.push(id);
          states[place] = REACHED;
        }
      }
    }
  } finally {
    root.release?.();
  }
  const leaked = await stillStored(
    backend,
    stored.filter((_id, place) => states[place] === UNKNOWN),
  );
  const faults = [
    ...describe('in use, but listed to be freed', doomed),
    ...describe('in more than one place', shared),
    ...describe('leaked, which wastes space until the store is compacted', leaked),
  ];
  return { blocks: stored.length, faults };
}

/** Another server may have freed a block, and dropped its list, while the inventory was taken. */
async function stillStored(backend: Backend, ids: readonly BlockId[]): Promise<BlockId[]> {
  const present: BlockId[] = [];
  for (let start = 0; start < ids.length; start += BLOCKS_PER_READ) {
    const some = ids.slice(start, start + BLOCKS_PER_READ);
    const blocks = await backend.readBlocks(some);
    present.push(...some.filter((_id, place) => blocks[place] !== undefined));
  }
  return present;
}

/** -1 if it is absent. A typed array ignores what is written there. */
function placeOf(ascending: readonly BlockId[], id: BlockId): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < id) low = middle + 1;
    else high = middle;
  }
  return ascending[low] === id ? low : -1;
}

function describe(fault: string, ids: readonly BlockId[]): string[] {
  if (ids.length === 0) return [];
  const more = ids.length > MOST_NAMED_BLOCKS ? ` and ${ids.length - MOST_NAMED_BLOCKS} more` : '';
  return [`${fault}: ${ids.slice(0, MOST_NAMED_BLOCKS).join(', ')}${more}`];
}
