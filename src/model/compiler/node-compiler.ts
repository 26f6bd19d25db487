import type { Place } from '../../base/errors.js';
import { termKey } from '../../rdf/term-key.js';
import type { Filter, FilterNode, ModelNode, NodeOrigin } from '../model.js';
import type { NodeKind } from '../node-kind.js';
import { simplifyFilter, tripleTestOf } from '../simplify-filter.js';
import { BRANCH_SCHEMA } from '../structure-schemas.js';
import type { TripleFilter } from '../triple-filter.js';
import { MDLC } from '../vocabulary.js';
import { Ancestry } from './ancestry.js';
import type { CheckedNode } from './checked-node.js';
import { FilterCompiler } from './filter-compiler.js';
import type { IndexCompiler } from './index-compiler.js';
import type { Mention } from './model-graph.js';
import type { NodeReader } from './node-reader.js';

/** Walks the tree of nodes. `above` is always what the filters on the way ask of a triple. */
export class NodeCompiler {
  readonly #filters: FilterCompiler;
  readonly #ancestry: Ancestry;
  readonly #firstLinks = new Map<string, Place>();

  constructor(
    private readonly reader: NodeReader,
    private readonly indexes: IndexCompiler,
    private readonly kinds: readonly NodeKind[],
  ) {
    this.#filters = new FilterCompiler(reader);
    this.#ancestry = new Ancestry(reader, 'node');
  }

  /** Nodes that are at fault are reported and left out. */
  compileAll(links: readonly Mention[], above: TripleFilter): ModelNode[] {
    return links.flatMap((link) => this.#ancestry.enter(link, () => this.#compile(link, above)) ?? []);
  }

  #compile(link: Mention, above: TripleFilter): ModelNode | undefined {
    const typed = this.#isFirstLink(link) && this.reader.readTyped(link, 'node');
    if (!typed) return undefined;
    const { type, node } = typed;
    const origin = originOf(node);
    switch (type) {
      case MDLC.filterNode:
        return this.#filterNode(this.#filters.filterOf(node), node, MDLC.paramLink, above);
      case MDLC.multiFilterNode:
        return { kind: 'multiFilter', children: this.#branches(node, above), ...origin };
      case MDLC.linkedSailNode:
        return { kind: 'linked', children: this.compileAll(node.links(MDLC.node), above), ...origin };
      default: {
        const kind = this.kinds.findLast((candidate) => candidate.type === type);
        if (!kind || !node.isComplete) return undefined;
        return { kind: 'index', index: this.indexes.compile(kind, node, above), ...origin };
      }
    }
  }

  #isFirstLink({ object, place }: Mention): boolean {
    const first = this.#firstLinks.get(termKey(object));
    if (first) {
      const problem = `the node ${this.reader.graph.show(object)} is reached twice, here and on line ${first.line}`;
      this.reader.diagnostics.error(
        place,
        `${problem}; use two nodes, or combine the filters above it with mdlc:paramFilterOr`,
      );
      return false;
    }
    this.#firstLinks.set(termKey(object), place);
    return true;
  }

  #branches(multiFilter: CheckedNode, above: TripleFilter): FilterNode[] {
    this.#filters.warnAboutStrayColons(multiFilter);
    return multiFilter.links(MDLC.node).flatMap((link) => {
      const branch = this.reader.read(link, BRANCH_SCHEMA, 'this branch of an mdlc:multiFilterNode');
      const filter = this.#filters.typeFilter(multiFilter.iri(MDLC.typeFilterPredicate), branch);
      return this.#filterNode(filter, branch, MDLC.node, above) ?? [];
    });
  }

  #filterNode(filter: Filter, node: CheckedNode, childProperty: string, above: TripleFilter): FilterNode | undefined {
    const below = simplifyFilter({ kind: 'all', filters: [above, tripleTestOf(filter)] });
    const child = this.compileAll(node.links(childProperty), below).at(0);
    return child && { kind: 'filter', filter, child, ...originOf(node) };
  }
}

function originOf({ term, place }: CheckedNode): NodeOrigin {
  return term.termType === 'NamedNode' ? { iri: term.value, place } : { place };
}
