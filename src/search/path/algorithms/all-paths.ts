/** Every path that holds no node twice, by a depth-first search that keeps its own stack. */
import { type Edges, OTHER_END } from '../edges/edge-graph.js';
import { allowsNoPath, type Path, type SearchTask, type Step } from './algorithm.js';
import { Barriers } from './depth-first/barriers.js';
import { DeadEnds } from './depth-first/dead-ends.js';
import { HopDistances } from './depth-first/hop-distances.js';
import { OpenTargets } from './depth-first/open-targets.js';

/** The edges that the search from the targets may read at once. After that it reads one for each that is tried forwards. */
const HEAD_START = 4096;
/** A node of the current path, or one with a barrier. */
const BYTES_PER_NODE = 200;

export async function* allPaths(task: SearchTask): AsyncGenerator<Path> {
  const { graph, targets, maxDepth, deadline } = task;
  if (allowsNoPath(task)) return;
  const toTargets = targets && new HopDistances(graph, targets, 'backward', maxDepth, deadline);
  toTargets?.allow(HEAD_START);

  let sourceEntry = 0;
  for await (const source of task.sources ?? toTargets?.nodes() ?? graph.starts()) {
    await deadline.pause();
    await toTargets?.advance(source);
    yield* new DepthFirstSearch(task, toTargets).pathsFrom(source, sourceEntry++);
  }
}

/** A node of the current path. Its edges are tried from row `first` on, wrapping round. */
interface Frame {
  readonly node: number;
  readonly edges: Edges;
  readonly first: number;
  tried: number;
}

class DepthFirstSearch {
  readonly #frames: Frame[] = [];
  /** The edges between the frames. */
  readonly #steps: Step[] = [];
  readonly #targets: OpenTargets;
  readonly #barriers: Barriers;
  readonly #deadEnds: DeadEnds | undefined;

  constructor(
    private readonly task: SearchTask,
    private readonly toTargets: HopDistances | undefined,
  ) {
    this.#targets = new OpenTargets(task.targets, task.pathsPerTarget);
    this.#barriers = new Barriers(this.#targets, toTargets, task.maxDepth !== Infinity);
    this.#deadEnds = task.minDepth > 1 ? new DeadEnds(task.minDepth) : undefined;
  }

  async *pathsFrom(source: number, sourceEntry: number): AsyncGenerator<Path> {
    const { graph, minDepth, maxDepth, deadline } = this.task;
    if (!this.#isWorthEntering(source, maxDepth)) return;
    this.#enter(source, await graph.edgesAt(source, 'forward'));

    while (this.#frames.length > 0) {
      const pending = deadline.pause();
      if (pending) await pending;
      if (this.toTargets?.canAdvance) await this.toTargets.advance();
      const step = this.#nextStep();
      if (!step) {
        this.#leave();
        continue;
      }
      if (this.#frames.length >= minDepth && this.#targets.has(step.end)) {
        this.#targets.arrive(step.end);
        this.#deadEnds?.clearCurrentPath();
        yield { sourceEntry, steps: [...this.#steps, step] };
      }
      if (this.#frames.length < maxDepth && this.#targets.isAnyBeyond(step.end) && !this.#deadEnds?.has(step.end)) {
        const edges = graph.edgesAt(step.end, 'forward');
        this.#steps.push(step);
        this.#enter(step.end, edges instanceof Promise ? await edges : edges);
      }
    }
  }

  #isWorthEntering(node: number, depthLeft: number): boolean {
    const distance = this.#barriers.distanceFrom(node);
    return distance !== Infinity && distance <= depthLeft;
  }

  #nextStep(): Step | undefined {
    const frame = this.#frames[this.#frames.length - 1];
    const { node, edges, first } = frame;
    const depthLeft = this.task.maxDepth - this.#frames.length;
    while (frame.tried < edges.size && this.#targets.isAnyAvailable) {
      const row = (first + frame.tried++) % edges.size;
      const end = edges.columns[OTHER_END][row];
      if (depthLeft === 0 && !this.#targets.has(end)) continue;
      if (this.#isWorthEntering(end, depthLeft)) return { start: node, end, edges, row };
      if (this.#deadEnds && this.#barriers.dependsOnPath(end)) this.#deadEnds.clearCurrentPath();
    }
    return undefined;
  }

  #enter(node: number, edges: Edges): void {
    // A dead end must not come of stopping early because the other targets are on this path.
    if (this.#deadEnds) this.#deadEnds.enter();
    else this.#targets.enter(node);
    this.#barriers.enter(node);
    const isLast = this.#frames.length + 1 === this.task.maxDepth;
    this.#frames.push({ node, edges, first: isLast ? 0 : this.#mostPromisingRow(edges), tried: 0 });
    this.toTargets?.allow(1 + edges.size);
    this.task.checkRoom?.((this.#frames.length + this.#barriers.size) * BYTES_PER_NODE);
  }

  #leave(): void {
    const [{ node, edges }] = this.#frames.splice(-1);
    this.#steps.pop();
    if (this.#deadEnds) this.#deadEnds.leave(node);
    else this.#targets.leave(node);
    this.#barriers.leave(node, edges.columns[OTHER_END]);
  }

  /** Starting with it makes the first paths short ones, which is what LIMIT and a cap keep. */
  #mostPromisingRow(edges: Edges): number {
    let bestRow = 0;
    let nearest = Infinity;
    for (let row = 0; row < edges.size && nearest > 0; row++) {
      const distance = this.#barriers.distanceFrom(edges.columns[OTHER_END][row]);
      if (distance < nearest) [bestRow, nearest] = [row, distance];
    }
    return bestRow;
  }
}
