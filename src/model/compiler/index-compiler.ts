import type { DefinitionContext, IndexDefinition, IndexNode, ModelQuery, NodeKind } from '../node-kind.js';
import { passesEveryTriple, simplifyFilter } from '../simplify-filter.js';
import { EVERY_TRIPLE, type TripleFilter } from '../triple-filter.js';
import { MDLC, SEARCH } from '../vocabulary.js';
import type { CheckedNode } from './checked-node.js';
import type { Diagnostics } from './diagnostics.js';
import type { ModelGraph } from './model-graph.js';
import { readModelQuery } from './read-model-query.js';
import { sectionName } from './section-name.js';

/** Has each index node defined by its kind, and sees to it that no two clash. */
export class IndexCompiler {
  readonly compiled: IndexNode[] = [];

  constructor(
    private readonly graph: ModelGraph,
    private readonly diagnostics: Diagnostics,
  ) {}

  compile(kind: NodeKind, node: CheckedNode, above: TripleFilter): IndexNode {
    const queries: ModelQuery[] = [];
    const definition = kind.define(node, this.#context(node, above, queries));
    this.#checkForClashes(definition, node);
    const admits = simplifyFilter({ kind: 'all', filters: [above, definition.filter ?? EVERY_TRIPLE] });
    const index: IndexNode = {
      ...definition,
      kind,
      name: this.#nameOf(kind, definition, node),
      sectionName: sectionName(kind.type, definition, admits, queries),
      admits,
      place: node.place,
    };
    this.compiled.push(index);
    return index;
  }

  /** The queries that the kind asks for are added to `queries`. */
  #context(node: CheckedNode, above: TripleFilter, queries: ModelQuery[]): DefinitionContext {
    const { graph, diagnostics } = this;
    return {
      isFiltered: !passesEveryTriple(above),
      error: (property, problem) => diagnostics.error(node.placeOf(property), problem),
      warn: (property, problem) => diagnostics.warn(node.placeOf(property), problem),
      query(property, text, requiredVariables) {
        const mention = node.statementWith(property, text);
        const place = mention?.place ?? node.placeOf(property);
        const textStart = mention?.object.value === text ? mention.textStart : undefined;
        const query = readModelQuery({ property, text, place, textStart, requiredVariables }, graph, diagnostics);
        if (query) queries.push(query);
        return query;
      },
    };
  }

  #checkForClashes({ id, directory }: IndexDefinition, node: CheckedNode): void {
    const report = (property: string, what: string, other: IndexNode | undefined) => {
      if (other)
        this.diagnostics.error(node.placeOf(property), `the index on line ${other.place.line} already has ${what}`);
    };
    if (id !== undefined) {
      report(
        SEARCH.indexid,
        `the id ${this.graph.showIri(id)}`,
        this.compiled.find((other) => other.id === id),
      );
    }
    if (directory !== undefined) {
      const isSame = (other: IndexNode) =>
        other.directory !== undefined && plainPath(other.directory) === plainPath(directory);
      report(MDLC.dirLocation, `the directory ${JSON.stringify(directory)}`, this.compiled.find(isSame));
    }
  }

  #nameOf(kind: NodeKind, { id, directory }: IndexDefinition, { term, place }: CheckedNode): string {
    const nodeName = term.termType === 'NamedNode' ? this.graph.show(term) : undefined;
    const name = [id, directory, nodeName].find((name) => name && this.compiled.every((other) => other.name !== name));
    return name ?? `${this.graph.showIri(kind.type)} at ${place.line}:${place.column}`;
  }
}

/** The same for `a/b`, `./a//b/` and `a\b`. */
function plainPath(path: string): string {
  const segments = path
    .split(/[/\\]/)
    .filter((segment, position) => segment !== '.' && (segment !== '' || position === 0));
  return segments.join('/');
}
