import type { Pattern } from '../../sparql/algebra/algebra.js';
import { alwaysBound, inScopeVariables, unique, visibleVariables } from '../../sparql/algebra/variables.js';
import { type Batch, collectBatches, columnOf, keepColumns } from '../../sparql/batch.js';
import type { CustomOperator, OperatorContext, QueryContext } from '../../sparql/extension.js';
import type { Holding } from '../../sparql/memory-budget.js';
import { undirected } from './algorithms/graphs/graph-views.js';
import { type Ceilings, withinCeilings } from './ceilings.js';
import { EdgeWeights } from './edge-weights.js';
import type { EdgeGraph } from './edges/edge-graph.js';
import { nodeEdges, patternEdges } from './edges/open-edges.js';
import { Endpoints, type SideList } from './endpoints.js';
import { estimateRows } from './estimate-rows.js';
import { pathBatches } from './path-batches.js';
import { edgeVariables, type PathParameters, type Side, sideVariables } from './path-parameters.js';
import type { PathNode } from './path-settings.js';
import { inWrittenOrder } from './rewrite/written-order.js';

const PURPOSE = 'a path search';
/** Its term, and its entries in the maps that pair sources with targets. */
const BYTES_PER_ENDPOINT = 300;

const NO_CEILINGS: Ceilings = { maxDepth: Infinity, maxPaths: Infinity };

/** One `SERVICE pathSearch:`, together with the patterns that give its sides their values. */
export class PathSearchOperator implements CustomOperator {
  readonly label: string;
  readonly indexName: string | null;
  readonly childRoles: readonly string[];
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly children: readonly Pattern[];
  readonly readsActiveGraph: boolean;
  readonly readsOnly: readonly string[] | undefined;

  /**
   * @param feeds Patterns that bind one side's variable, or both. They share no variable with each other or with the
   *   edges. Absent until the search's group has been looked at.
   */
  constructor(
    readonly parameters: PathParameters,
    private readonly node: PathNode | undefined,
    readonly feeds?: readonly Pattern[],
  ) {
    const { algorithmName, edgePattern, start, end, pathColumn, edgeColumn } = parameters;
    const fed = feeds ?? [];
    const sides = sideVariables(parameters);
    this.label = `pathSearch: ${algorithmName}${edgePattern ? ' over its own edge pattern' : ''}`;
    this.indexName = edgePattern || !node ? null : node.name;
    this.childRoles = [...fed.map(() => 'sources or targets'), 'edges'];
    this.variables = unique([...fed.flatMap(visibleVariables), ...sides, ...edgeVariables(parameters)]);
    const oneSided = fed.filter((feed) => sides.filter((side) => binds(feed, side)).length === 1);
    const bound = new Set([...oneSided.flatMap(alwaysBound), ...sides, start, end, pathColumn, edgeColumn]);
    this.alwaysBound = this.variables.filter((name) => bound.has(name));
    this.children = edgePattern ? [...fed, edgePattern] : fed;
    this.readsActiveGraph = this.children.length > 0;
    if (edgePattern || !node) this.readsOnly = [];
    else if (!node.storesNothing) this.readsOnly = [node.sectionName];
  }

  withFeeds(feeds: readonly Pattern[]): PathSearchOperator {
    return new PathSearchOperator(this.parameters, this.node, feeds);
  }

  estimateRows(context: QueryContext): Promise<number> {
    const feedOf = (variable: string) => this.feeds?.find((feed) => binds(feed, variable));
    return estimateRows(this.parameters, this.node, feedOf, context);
  }

  async *run(context: OperatorContext): AsyncGenerator<Batch> {
    const held = context.memory.hold(PURPOSE);
    try {
      yield* this.#search(context, held);
    } finally {
      held.release();
    }
  }

  async *#search(context: OperatorContext, held: Holding): AsyncGenerator<Batch> {
    const { algorithm, minDepth, maxDepth, pathsPerTarget, weight, undirected: isUndirected } = this.parameters;
    const endpoints = await this.#endpoints(context, held);
    if (endpoints.sources?.nodes.length === 0 || endpoints.targets?.nodes.length === 0) return;
    const weights = weight === undefined ? undefined : new EdgeWeights(weight, this.parameters, context.terms);
    const graph = await this.#edges(context, weights, held);
    if (!graph) return;
    const checkRoom = (bytes: number) => context.memory.checkRoom(bytes, PURPOSE);
    const settings = { isUndirected, weights, minDepth, pathsPerTarget, deadline: context.deadline, checkRoom };
    const find = (edges: EdgeGraph, depth: number) =>
      endpoints.search(algorithm, { ...settings, graph: isUndirected ? undirected(edges) : edges, maxDepth: depth });
    const paths = withinCeilings({ graph, maxDepth, find }, this.node?.settings ?? NO_CEILINGS, context.warn);
    yield* pathBatches(paths, endpoints, this.parameters, context.terms, weights);
  }

  async #edges(
    context: OperatorContext,
    weights: EdgeWeights | undefined,
    held: Holding,
  ): Promise<EdgeGraph | undefined> {
    const { edgePattern } = this.parameters;
    if (!edgePattern) return this.node && nodeEdges(this.node, this.parameters, context);
    return patternEdges(edgePattern, this.parameters, context, held, () => {
      const solutions = context.runChild(this.children.length - 1);
      return weights?.checking(solutions) ?? solutions;
    });
  }

  async #endpoints(context: OperatorContext, held: Holding): Promise<Endpoints> {
    const feeds = this.feeds ?? [];
    const tables: Batch[] = [];
    for (const [index, feed] of feeds.entries()) {
      const solutions = await inWrittenOrder(
        await collectBatches(context.runChild(index), held, BYTES_PER_ENDPOINT),
        context.terms,
      );
      tables.push(keepColumns(solutions, visibleVariables(feed)));
    }
    const listOf = async ({ variable, constants }: Side): Promise<SideList | undefined> => {
      if (constants) {
        return { nodes: await context.terms.idsOf(constants), table: { size: constants.length, columns: new Map() } };
      }
      const index = feeds.findIndex((feed) => variable !== undefined && binds(feed, variable));
      if (variable === undefined || index === -1) return undefined;
      return { nodes: columnOf(tables[index], variable), table: tables[index] };
    };
    const { source, target, cartesian } = this.parameters;
    return new Endpoints(await listOf(source), await listOf(target), cartesian);
  }
}

function binds(pattern: Pattern, variable: string): boolean {
  return inScopeVariables(pattern).includes(variable);
}
