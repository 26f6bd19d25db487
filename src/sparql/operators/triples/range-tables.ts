import type { Tree } from '../../../storage/tree/tree.js';
import type { Deadline } from '../../../store/deadline.js';
import type { AccessPath } from './access-path.js';
import { RangeTable } from './range-table.js';

/** Sorting a key and finding it in the tree takes as long as reading this many quads into a table. */
const QUADS_READ_PER_LOOK_UP = 24;
/** A table takes 4 to 20 bytes a quad. */
const LARGEST_TABLE = 2 ** 22;

interface Range {
  readonly size: number;
  lookUps: number;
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
    if (range.size <= Math.min(LARGEST_TABLE, range.lookUps * QUADS_READ_PER_LOOK_UP)) {
      range.table ??= await RangeTable.read(tree, path, range.size, this.deadline);
    }
    return range.table;
  }
}
