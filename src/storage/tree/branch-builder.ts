import { type Link, rowsBelow, type TreeNode } from '../blocks/node.js';
import { copyRange, type Layout, newColumns, type Rows } from '../rows/rows.js';

/** The first keys of some neighbouring children are these rows of `keys`. */
interface KeyRun {
  readonly keys: Rows;
  readonly start: number;
  end: number;
}

/** Makes a branch from left to right. Most children of an old branch stay, so it takes them a run at a time. */
export class BranchBuilder {
  readonly #children: Link[] = [];
  readonly #counts: number[] = [];
  readonly #runs: KeyRun[] = [];

  constructor(private readonly layout: Layout) {}

  keep({ rows, children, counts }: TreeNode, start: number, end: number): void {
    for (let index = start; index < end; index++) {
      this.#children.push(children[index]);
      this.#counts.push(counts[index]);
    }
    this.#runs.push({ keys: rows, start, end });
  }

  add(nodes: readonly TreeNode[]): this {
    for (const node of nodes) {
      this.#children.push(node);
      this.#counts.push(rowsBelow(node));
      this.#runs.push({ keys: node.rows, start: 0, end: 1 });
    }
    return this;
  }

  /** Takes the last child back. */
  pop(): Link | undefined {
    const run = this.#runs.at(-1);
    if (run && --run.end === run.start) this.#runs.pop();
    this.#counts.pop();
    return this.#children.pop();
  }

  build(): TreeNode {
    const size = this.#children.length;
    const columns = newColumns(this.layout.keyColumns, size);
    columns.forEach((column, index) => {
      let length = 0;
      for (const { keys, start, end } of this.#runs)
        length = copyRange(keys.columns[index], start, end, column, length);
    });
    const texts = this.layout.text === 'key' ? this.#texts() : undefined;
    return { rows: { size, columns, texts }, children: this.#children, counts: this.#counts };
  }

  #texts(): string[] {
    const all: string[] = [];
    for (const { keys, start, end } of this.#runs) {
      const { texts = [] } = keys;
      for (let row = start; row < end; row++) all.push(texts[row]);
    }
    return all;
  }
}
