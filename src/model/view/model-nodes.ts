import type { Model, ModelNode } from '../model.js';
import { tripleTestOf } from '../simplify-filter.js';
import type { TripleFilter } from '../triple-filter.js';

export const MAIN_ID = 'main';

export interface ListedNode {
  /** `node:IRI`, or else `index:ID`, or else the parent's id, a slash, and the position below it. */
  readonly id: string;
  readonly parent: string;
  readonly node: ModelNode;
}

/** The tests that a filter is made of. */
export type SimpleFilter = Exclude<TripleFilter, { kind: 'all' | 'any' }>;

/** Depth first, in document order. An edit elsewhere in the file does not change the id of a named node or those below it. */
export function listNodes({ root }: Model): ListedNode[] {
  const listed = new Map<string, ListedNode>();
  const visit = (node: ModelNode, parent: string, position: number) => {
    let id = ownId(node) ?? `${parent}/${position}`;
    // An IRI may end like a position, and a branch may be used twice.
    while (listed.has(id)) id += '+';
    listed.set(id, { id, parent, node });
    childrenOf(node).forEach((child, childPosition) => visit(child, id, childPosition));
  };
  if (root) visit(root, MAIN_ID, 0);
  return [...listed.values()];
}

function ownId(node: ModelNode): string | undefined {
  if (node.iri !== undefined) return `node:${node.iri}`;
  return node.kind === 'index' && node.index.id !== undefined ? `index:${node.index.id}` : undefined;
}

function childrenOf(node: ModelNode): readonly ModelNode[] {
  if (node.kind === 'index') return [];
  return node.kind === 'filter' ? [node.child] : node.children;
}

/** What the node itself asks of a triple. */
export function ownTest(node: ModelNode): TripleFilter | undefined {
  if (node.kind === 'filter') return tripleTestOf(node.filter);
  return node.kind === 'index' ? node.index.filter : undefined;
}

export function simpleFiltersIn(filter: TripleFilter | undefined): SimpleFilter[] {
  if (!filter) return [];
  return 'filters' in filter ? filter.filters.flatMap(simpleFiltersIn) : [filter];
}
