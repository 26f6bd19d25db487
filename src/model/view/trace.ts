/** Follows one triple through a model. Each verdict comes from the routing and the indexes that a commit uses. */
import { UsageError } from '../../base/errors.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { DEFAULT_GRAPH, namedNode, type Quad, quad, type Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import { NO_QUADS, QUAD_LAYOUT, type QuadRows } from '../../store/quads/quad-orders.js';
import { without } from '../../store/quads/quad-rows.js';
import type { Snapshot } from '../../store/snapshot.js';
import { QuadBuffer } from '../../store/write/quad-buffer.js';
import { objectsOf } from '../data/survey.js';
import type { Model, ModelNode } from '../model.js';
import type { IndexNode, ModelQuery } from '../node-kind.js';
import { changedSolutions } from '../routing/changed-solutions.js';
import { Route } from '../routing/route.js';
import type { RoutingContext, StoreChange } from '../routing/store-change.js';
import { EVERY_TRIPLE, type TripleFilter } from '../triple-filter.js';
import { listNodes, MAIN_ID, ownTest, simpleFiltersIn } from './model-nodes.js';
import { type ModelOutline, outlineModel, type OutlineNode } from './outline.js';
import { readTerm, readTriple } from './read-triple.js';
import { Wording } from './wording.js';

/** Terms are written in Turtle, with the prefixes of the model and of the store. */
export interface TraceRequest {
  /** Such as `ex:book rdfs:label "Emma"@en`. It need not be in the store. */
  readonly triple: string;
  /** Types that the subject has besides those in the store. They count for every typing predicate. */
  readonly types?: readonly string[];
  /** Its named graph. */
  readonly graph?: string;
}

interface Stop {
  /** A filter node; the index's own list of languages, predicates or types; its reindex query; the query whose solutions it holds; or its kind. */
  readonly stoppedBy: 'filter' | 'indexFilter' | 'reindexQuery' | 'query' | 'kind';
  readonly reason: string;
}

export interface TracedNode extends OutlineNode, Partial<Stop> {
  readonly outcome: 'passed' | 'indexed' | 'stopped' | 'unreached';
}

export interface ModelTrace extends ModelOutline {
  /** The names of the indexes that get the triple. */
  readonly indexes: readonly string[];
  readonly nodes: readonly TracedNode[];
}

export interface TraceContext extends RoutingContext {
  readonly snapshot: Snapshot;
  readonly prefixes: Prefixes;
}

/** Nothing is written: the triple is added to a private version of the snapshot. */
export async function traceTriple(model: Model, request: TraceRequest, context: TraceContext): Promise<ModelTrace> {
  const prefixes = { ...context.prefixes, ...model.prefixes };
  const traced = readQuad(request, prefixes);
  const types = (request.types ?? []).map((type) => readTerm(type, prefixes, 'the type'));
  const typings = typingPredicates(model).flatMap((iri) =>
    types.map((type) => quad(traced.subject, namedNode(iri), type, traced.graph)),
  );
  const typed = await withQuads(context.snapshot, typings);
  const tracer = new Tracer(traced, await withQuads(typed.snapshot, [traced]), context, new Wording(prefixes));

  const outcomes = new Map<string, Pick<TracedNode, 'outcome' | keyof Stop>>([[MAIN_ID, { outcome: 'passed' }]]);
  for (const { id, parent, node } of listNodes(model)) {
    const ignoresFilters = node.kind === 'index' && node.index.solutions !== undefined;
    if (outcomes.get(parent)?.outcome !== 'passed' && !ignoresFilters) continue;
    const stop = await tracer.stopAt(node);
    outcomes.set(
      id,
      stop ? { outcome: 'stopped', ...stop } : { outcome: node.kind === 'index' ? 'indexed' : 'passed' },
    );
  }
  const outline = outlineModel(model);
  const nodes = outline.nodes.map((node): TracedNode => ({ ...node, outcome: 'unreached', ...outcomes.get(node.id) }));
  const indexes = nodes.flatMap(({ outcome, index }) => (outcome === 'indexed' && index ? index.name : []));
  return { ...outline, indexes, nodes };
}

function readQuad({ triple, graph }: TraceRequest, prefixes: Prefixes): Quad {
  const { subject, predicate, object } = readTriple(triple, prefixes);
  const name = graph === undefined ? DEFAULT_GRAPH : readTerm(graph, prefixes, 'the graph');
  if (name.termType === 'Literal') throw new UsageError('a literal cannot name a graph');
  return quad(subject, predicate, object, name);
}

function typingPredicates({ indexes }: Model): string[] {
  const tests = indexes.flatMap(({ admits }) => simpleFiltersIn(admits));
  return [...new Set([RDF.type, ...tests.flatMap((test) => (test.kind === 'type' ? test.predicate : []))])];
}

interface Addition {
  readonly snapshot: Snapshot;
  readonly rows: QuadRows;
}

async function withQuads(snapshot: Snapshot, quads: readonly Quad[]): Promise<Addition> {
  const buffer = new QuadBuffer();
  for (const added of quads) buffer.add(added);
  let { dictionary } = snapshot;
  const unsorted = await buffer.take(async (keys) => {
    const added = await dictionary.add(keys);
    dictionary = added.dictionary;
    return added.ids;
  });
  const rows = sortUnique(QUAD_LAYOUT, unsorted);
  const changed = await snapshot.quads.apply({ removed: NO_QUADS, added: rows });
  return { snapshot: snapshot.withDictionary(dictionary).withQuads(changed), rows };
}

class Tracer {
  constructor(
    private readonly traced: Quad,
    private readonly addition: Addition,
    private readonly context: RoutingContext,
    private readonly wording: Wording,
  ) {}

  async stopAt(node: ModelNode): Promise<Stop | undefined> {
    const test = ownTest(node);
    if (test && !(await this.#isAdmitted(test))) {
      return { stoppedBy: node.kind === 'index' ? 'indexFilter' : 'filter', reason: await this.#whyNot(test) };
    }
    if (node.kind !== 'index') return undefined;
    const { index } = node;
    if (index.solutions) {
      if (await this.#changesSolutions(index.solutions.query)) return undefined;
      return { stoppedBy: 'query', reason: "it changes no solution of the index's query" };
    }
    if (!(await this.#isKept(index))) {
      const reason = `${this.wording.iri(index.kind.type)} keeps no entry for it (${this.#describeObject()})`;
      return { stoppedBy: 'kind', reason };
    }
    if (!index.reindexQuery || (await this.#isAdmitted(EVERY_TRIPLE, index.reindexQuery))) return undefined;
    return { stoppedBy: 'reindexQuery', reason: 'the reindex query does not return it' };
  }

  async #isAdmitted(admits: TripleFilter, reindexQuery?: ModelQuery): Promise<boolean> {
    for await (const { added } of new Route({ admits, reindexQuery }, this.context).follow(await this.#change())) {
      if (without(this.addition.rows, added).size === 0) return true;
    }
    return false;
  }

  async #changesSolutions({ query }: ModelQuery): Promise<boolean> {
    for await (const { batch } of changedSolutions(query, await this.#change(), this.context)) {
      if (batch.size > 0) return true;
    }
    return false;
  }

  /** The change that adds the triple. */
  async #change(): Promise<StoreChange> {
    const { snapshot: after, rows } = this.addition;
    const before = after.withQuads(await after.quads.apply({ removed: rows, added: NO_QUADS }));
    return { before, after, pieces: () => [{ removed: NO_QUADS, added: rows }] };
  }

  async #isKept(index: IndexNode): Promise<boolean> {
    const { snapshot, rows } = this.addition;
    const change = { removed: NO_QUADS, added: rows, snapshot, deadline: this.context.deadline };
    const section = await index.kind.apply(index, snapshot.emptySection(), change);
    const others = Object.values(index.kind.countOthers?.(index, section) ?? {});
    return [index.kind.countEntries(index, section), ...others].some((count) => count > 0);
  }

  async #whyNot(test: TripleFilter): Promise<string> {
    const { predicate, object, subject } = this.traced;
    const { wording } = this;
    switch (test.kind) {
      case 'all':
      case 'any': {
        const reasons = new Set<string>();
        for (const part of test.filters) if (!(await this.#isAdmitted(part))) reasons.add(await this.#whyNot(part));
        return [...reasons].join(', and ') || 'no triple passes';
      }
      case 'predicate':
        return `its predicate is ${wording.term(predicate)}`;
      case 'language':
        if (object.termType !== 'Literal') return 'its object is not a literal';
        return object.language ? `its language is ${object.language}` : 'its literal has no language tag';
      case 'type': {
        const typing = wording.iri(test.predicate);
        if (predicate.value === test.predicate && !test.passesTyping) return `${typing} triples never pass this filter`;
        const types: Term[] = await objectsOf(this.addition.snapshot, subject, namedNode(test.predicate));
        return `its subject has ${types.length === 0 ? `no ${typing}` : `the ${typing} ${types.map(wording.term).join(', ')}`}`;
      }
    }
  }

  #describeObject(): string {
    const { predicate, object } = this.traced;
    if (object.termType !== 'Literal') return 'its object is not a literal';
    return `a literal of type ${this.wording.term(object.datatype)}, under ${this.wording.term(predicate)}`;
  }
}
