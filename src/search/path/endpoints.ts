/** A search's sources and targets, how they are paired, and the solutions that each path is joined with. */
import type { Batch } from '../../sparql/batch.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { type Algorithm, endsOf, type Path, type SearchTask } from './algorithms/algorithm.js';

/** The entries of one side. `table` has a row for each, and is shared if one pattern binds both sides. */
export interface SideList {
  readonly nodes: Uint32Array;
  readonly table: Batch;
}

export const NO_ROW = -1;

/** A path's rows are written once for each of `targetRows`. */
export interface JoinedPath extends Path {
  readonly sourceRow: number;
  readonly targetRows: readonly number[];
}

const NO_TARGET_ROWS = [NO_ROW];

type Settings = Omit<SearchTask, 'sources' | 'targets'>;

export class Endpoints {
  readonly #isPaired: boolean;
  /** The rows that hold each target, without those that repeat another. */
  readonly #rowsByTarget = new Map<number, number[]>();
  /** If one table holds both sides, a row for each pair in it. */
  readonly #rowsByPair: Map<string, number> | undefined;

  /** An absent side is unrestricted. */
  constructor(
    readonly sources: SideList | undefined,
    readonly targets: SideList | undefined,
    cartesian: boolean,
  ) {
    this.#isPaired = !cartesian && sources?.nodes.length === targets?.nodes.length;
    if (!targets || this.#isPaired) return;
    this.#indexTargets(targets);
    if (sources?.table === targets.table) {
      this.#rowsByPair = new Map(Array.from(sources.nodes, (node, row) => [`${node} ${targets.nodes[row]}`, row]));
    }
  }

  async *search(algorithm: Algorithm, settings: Settings): AsyncGenerator<JoinedPath> {
    const { sources, targets } = this;
    if (this.#isPaired && sources && targets) {
      for (const [row, source] of sources.nodes.entries()) {
        await settings.deadline.pause();
        const task = { ...settings, sources: [source], targets: new Set([targets.nodes[row]]) };
        for await (const path of algorithm(task)) yield { ...path, sourceRow: row, targetRows: [row] };
      }
    } else {
      const task = { ...settings, sources: sources?.nodes, targets: targets && new Set(this.#rowsByTarget.keys()) };
      for await (const path of algorithm(task)) yield this.#join(path);
    }
  }

  #join(path: Path): JoinedPath {
    const { sourceEntry, steps, ends } = path;
    const { source, target } = endsOf(path);
    if (!this.#rowsByPair) {
      const targetRows = this.#rowsByTarget.get(target) ?? NO_TARGET_ROWS;
      return { sourceEntry, steps, ends, sourceRow: sourceEntry, targetRows };
    }
    // Crossing the two columns of one table also makes pairs that are no row of it.
    const isOwnRow = this.targets?.nodes[sourceEntry] === target;
    const row = isOwnRow ? sourceEntry : (this.#rowsByPair.get(`${source} ${target}`) ?? NO_ROW);
    return { sourceEntry, steps, ends, sourceRow: row, targetRows: [row] };
  }

  #indexTargets({ nodes, table }: SideList): void {
    const columns = [nodes, ...table.columns.values()];
    const seen = new Set<string>();
    nodes.forEach((node, row) => {
      const key = columns.map((column) => column[row]).join(' ');
      if (node === NO_TERM || seen.has(key)) return;
      seen.add(key);
      const rows = this.#rowsByTarget.get(node);
      if (rows) rows.push(row);
      else this.#rowsByTarget.set(node, [row]);
    });
  }
}
