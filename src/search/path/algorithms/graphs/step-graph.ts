import { FIRST_PROPERTY } from '../../edges/edge-graph.js';
import { EdgeTable } from '../../edges/edge-table.js';
import type { SearchTask, Step } from '../algorithm.js';
import { allPaths } from '../all-paths.js';

/** A step, between two positive numbers that need not be its own ends. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly step: Step;
}

type Bounds = Pick<SearchTask, 'minDepth' | 'maxDepth' | 'pathsPerTarget' | 'deadline'>;

/** A part of a graph that another search has picked, in which to list paths. */
export class StepGraph {
  readonly #graph: EdgeTable;

  constructor(private readonly links: readonly Link[]) {
    const column = (valueOf: (link: Link, position: number) => number) => Uint32Array.from(links, valueOf);
    const positions = column((_, position) => position);
    this.#graph = new EdgeTable(
      column((link) => link.from),
      column((link) => link.to),
      [positions],
    );
  }

  async *paths(source: number, targets: ReadonlySet<number>, bounds: Bounds): AsyncGenerator<Step[]> {
    for await (const { steps } of allPaths({ ...bounds, graph: this.#graph, sources: [source], targets })) {
      yield steps.map(({ edges, row }) => this.links[edges.columns[FIRST_PROPERTY][row]].step);
    }
  }
}
