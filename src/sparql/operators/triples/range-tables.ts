import type { Deadline } from '../../../base/deadline.js';
import { START } from '../../../storage/rows/key-order.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { AccessPath } from './access-path.js';
import { RangeTable } from './range-table.js';

/** Sorting a key and finding it in the tree takes as long as reading this many quads into a table. */
const QUADS_READ_PER_LOOK_UP = 24;
/** A table takes 4 to 20 bytes a quad. */
const LARGEST_TABLE = 2 ** 22;
/** The bitmap covers all ids between the keys. This many of them cost as much as a quad. */
const IDS_PER_QUAD = 64;

interface Range {
  readonly size: number;
  lookUps: number;
  /** How far apart the ids of its first and its last key are. */
  keySpan?: number;
  table?: RangeTable;
}

/**
 * Decides when one join reads its pattern into a table: once its look-ups have cost as much as that would.
 * So it needs no estimate, and never loses more than half, even if a LIMIT ends the query just then.
 */
export class RangeTables {
  readonly #ranges = new Map<string, Range>();

  constructor(private readonly deadline: Deadline) {}

  async tableFor(tree: Tree, path: AccessPath, lookUps: number): Promise<RangeTable | undefined> {
    const shape = [path.order.name, path.prefix.length, path.tests.length, path.outputs.map(({ column }) => column)];
    const key = shape.join();
    const range = this.#ranges.get(key) ?? { size: await tree.count({ ids: path.constants }), lookUps: 0 };
    this.#ranges.set(key, range);
    range.lookUps += lookUps;
    const budget = Math.min(LARGEST_TABLE, range.lookUps * QUADS_READ_PER_LOOK_UP);
    if (range.table || range.size > budget) return range.table;
    range.keySpan ??= await keySpan(tree, path, range.size);
    if (range.size + range.keySpan / IDS_PER_QUAD <= budget) {
      range.table = await RangeTable.read(tree, path, range.size, this.deadline);
    }
    return range.table;
  }
}

async function keySpan(tree: Tree, { constants }: AccessPath, size: number): Promise<number> {
  if (size === 0) return 0;
  const firstRank = await tree.rank({ ids: constants }, START);
  const keyAt = async (rank: number) => {
    const { rows, index } = await tree.locate(rank);
    return rows.columns[constants.length][index];
  };
  return (await keyAt(firstRank + size - 1)) - (await keyAt(firstRank));
}
