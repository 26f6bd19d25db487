/** What the OpenSearch engine keeps in its section: which statements the index holds, and what has changed when. */
import { END } from '../../../storage/rows/key-order.js';
import { concatRows, type Layout, type Rows, sliceRows } from '../../../storage/rows/rows.js';
import type { Section } from '../../../storage/section.js';
import type { Tree } from '../../../storage/tree/tree.js';

export const LAYOUTS = {
  /** (subject, graph, predicate, literal) */
  statements: { keyColumns: 4 },
  /** (subject, graph) → the number of its last change, which is its version in OpenSearch */
  documents: { keyColumns: 2, valueColumns: 1 },
  /** (change, subject, graph), for the last change of each document. That may have removed it. */
  outbox: { keyColumns: 3 },
  /** (change) → a random token. It tells this store's change from one that a copy has made under the same number. */
  history: { keyColumns: 1, valueColumns: 1 },
} satisfies Record<string, Layout>;

const ROWS_PER_TRIM = 200_000;

export type DocumentKey = readonly [subject: number, graph: number];
export type OutboxRow = readonly [change: number, subject: number, graph: number];

export type OutboxState = {
  /** Drawn by the first change after an empty section, so each rebuild has an index of its own in OpenSearch. */
  readonly generation: string;
  /** The number of the last change. They count from 1. */
  readonly last: number;
  /** The changes up to this one have been delivered, and may have left the outbox. */
  readonly trimmed: number;
};

export class Outbox {
  readonly trees: Readonly<Record<keyof typeof LAYOUTS, Tree>>;
  readonly state: OutboxState;

  constructor(readonly section: Section) {
    const tree = (name: keyof typeof LAYOUTS) => section.tree(name, LAYOUTS[name]);
    this.trees = {
      statements: tree('statements'),
      documents: tree('documents'),
      outbox: tree('outbox'),
      history: tree('history'),
    };
    this.state = (section.data as OutboxState | null) ?? { generation: '', last: 0, trimmed: 0 };
  }

  /** Nothing if there is no such document. */
  versionOf(document: DocumentKey): Promise<number | undefined> {
    return valueAt(this.trees.documents, document);
  }

  /** Nothing if the change has been trimmed, or is yet to come. */
  tokenOf(change: number): Promise<number | undefined> {
    return valueAt(this.trees.history, [change]);
  }

  /** The last change that both have. They must be of one generation. */
  async lastSharedWith(other: Outbox): Promise<number> {
    let change = Math.min(this.state.last, other.state.last);
    const floor = Math.max(this.state.trimmed, other.state.trimmed);
    while (change > floor && (await this.tokenOf(change)) !== (await other.tokenOf(change))) change--;
    return change;
  }

  /** How many documents an index lacks that has reached this change. */
  async countAfter(change: number): Promise<number> {
    const { outbox, documents } = this.trees;
    return change < this.state.trimmed ? documents.size : outbox.size - (await outbox.rank({ ids: [change] }, END));
  }

  /** The rows after a position, which is a row or its first column. */
  async *rowsAfter(position: readonly number[]): AsyncGenerator<OutboxRow> {
    for await (const { size, columns } of leavesAfter(this.trees.outbox, position)) {
      for (let row = 0; row < size; row++) yield [columns[0][row], columns[1][row], columns[2][row]];
    }
  }

  /** The documents whose last change has been trimmed, as rows of a change 0. */
  async *trimmedRowsAfter(document: readonly number[]): AsyncGenerator<OutboxRow> {
    for await (const { size, columns } of leavesAfter(this.trees.documents, document)) {
      for (let row = 0; row < size; row++) {
        if (columns[2][row] <= this.state.trimmed) yield [0, columns[0][row], columns[1][row]];
      }
    }
  }

  /** How many rows `trim` would drop in all. */
  async countTrimmable(change: number): Promise<number> {
    const { outbox, history } = this.trees;
    return (await outbox.rank({ ids: [change] }, END)) + (await history.rank({ ids: [change - 1] }, END));
  }

  /** Drops a bounded number of the rows of delivered changes. The token of `change` itself stays. */
  async trim(change: number): Promise<Section> {
    const outbox = await withoutRowsUpTo(this.trees.outbox, change);
    const history = await withoutRowsUpTo(this.trees.history, change - 1);
    const trimmed = Math.max(change, this.state.trimmed);
    return this.section.withTrees({ outbox, history }).withData({ ...this.state, trimmed });
  }
}

async function valueAt(tree: Tree, ids: readonly number[]): Promise<number | undefined> {
  const cursor = tree.cursor();
  await cursor.seek({ ids });
  return cursor.isAt({ ids }) ? cursor.rows.columns[ids.length][cursor.index] : undefined;
}

async function* leavesAfter(tree: Tree, ids: readonly number[]): AsyncGenerator<Rows> {
  const cursor = tree.cursor();
  await cursor.seek({ ids: [...ids.slice(0, -1), ids[ids.length - 1] + 1] });
  for (; !cursor.done; await cursor.advanceTo(cursor.rows.size)) {
    yield sliceRows(cursor.rows, cursor.index, cursor.rows.size);
  }
}

async function withoutRowsUpTo(tree: Tree, change: number): Promise<Tree> {
  let left = Math.min(ROWS_PER_TRIM, await tree.rank({ ids: [change] }, END));
  if (left === 0) return tree;
  const parts: Rows[] = [];
  for await (const rows of tree.scan()) {
    parts.push(sliceRows(rows, 0, Math.min(left, rows.size)));
    left -= rows.size;
    if (left <= 0) break;
  }
  return tree.change({ remove: concatRows(parts) });
}
