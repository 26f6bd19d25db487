/**
 * Works out every figure of a description in one pass over each quad order. An order that starts with the wanted
 * columns has equal ids side by side, so a distinct count only has to remember the last one.
 */
import type { Deadline } from '../../base/deadline.js';
import { namedNode } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { Holding, MemoryBudget } from '../../sparql/memory-budget.js';
import type { Prefix } from '../../storage/rows/key-order.js';
import { GRAPH, OSPG, POSG, PSOG, type QuadOrder, SPOG } from '../../store/quads/quad-orders.js';
import { TripleStarts } from '../../store/quads/triple-starts.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { forEachLeaf } from './leaves.js';
import { type DatasetFigures, type DistinctTerms, GraphFigures, type PropertyPartition } from './partitions.js';
import { type Profile, TermProfiles } from './term-profiles.js';

export const DESCRIPTION_PURPOSE = 'the description of the data';
/** One triple is counted once for each pair of its subject's and its object's classes, which may be very many. */
const LINKS_BETWEEN_CHECKS = 100_000;

export interface CountingOptions {
  readonly unionDefaultGraph: boolean;
  readonly deadline: Deadline;
  readonly memory: MemoryBudget;
}

/** The ids are in the sequence of the order. */
type Visit = (graph: GraphFigures, first: number, second: number, third: number) => void;

export async function countFigures(snapshot: Snapshot, options: CountingOptions): Promise<DatasetFigures> {
  const forTerms = options.memory.hold(DESCRIPTION_PURPOSE);
  const forFigures = options.memory.hold(DESCRIPTION_PURPOSE);
  try {
    const profiles = await TermProfiles.read(snapshot.dictionary, forTerms, options.deadline);
    return await new FigureCounter(snapshot, profiles, forFigures, options).count();
  } finally {
    forTerms.release();
    forFigures.release();
  }
}

class FigureCounter {
  readonly #defaultGraph: GraphFigures;
  readonly #namedGraphs = new Map<number, GraphFigures>();
  #linksSinceCheck = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly profiles: TermProfiles,
    private readonly held: Holding,
    private readonly options: CountingOptions,
  ) {
    this.#defaultGraph = new GraphFigures(NO_TERM, options.unionDefaultGraph, held);
  }

  async count(): Promise<DatasetFigures> {
    const [type] = await this.snapshot.idsOf([namedNode(RDF.type)]);
    await this.#pass(PSOG, (graph, _, subject, object) => this.#addInstance(graph, subject, object), { ids: [type] });
    await this.#pass(PSOG, (graph, predicate, subject) => this.#addSubject(graph, predicate, subject));
    await this.#pass(POSG, (graph, predicate, object, subject) => this.#addObject(graph, subject, predicate, object));
    await this.#pass(SPOG, (graph, subject) => this.#addDistinct(graph.subjects, subject));
    await this.#pass(OSPG, (graph, object) => this.#addDistinct(graph.objects, object));
    return { defaultGraph: this.#defaultGraph, namedGraphs: [...this.#namedGraphs.values()], bytes: this.held.bytes };
  }

  /** Visits each triple once for each described graph that has it. */
  #pass(order: QuadOrder, visit: Visit, prefix?: Prefix): Promise<void> {
    const defaultGraph = this.#defaultGraph;
    const starts = new TripleStarts();
    let named = defaultGraph;
    return forEachLeaf(
      this.snapshot.quads.tree(order),
      this.options.deadline,
      ({ size, columns }) => {
        const [firsts, seconds, thirds] = columns;
        for (let row = 0; row < size; row++) {
          const graph = columns[GRAPH][row];
          const isInDefault = defaultGraph.isMerge ? starts.isAt(columns, row) : graph === NO_TERM;
          if (isInDefault) visit(defaultGraph, firsts[row], seconds[row], thirds[row]);
          if (graph === NO_TERM) continue;
          if (graph !== named.id) named = this.#namedGraph(graph);
          visit(named, firsts[row], seconds[row], thirds[row]);
        }
      },
      prefix,
    );
  }

  #namedGraph(id: number): GraphFigures {
    let graph = this.#namedGraphs.get(id);
    if (!graph) this.#namedGraphs.set(id, (graph = new GraphFigures(id, false, this.held)));
    return graph;
  }

  #addInstance(graph: GraphFigures, instance: number, type: number): void {
    const partition = graph.class(type);
    partition.entities++;
    this.profiles.addClass(instance, partition);
  }

  #addDistinct(terms: DistinctTerms, id: number): void {
    if (id === terms.last) return;
    terms.last = id;
    terms.counts[this.profiles.of(id).kind]++;
  }

  #addSubject(graph: GraphFigures, predicate: number, subject: number): void {
    const property = graph.property(predicate);
    if (subject === property.lastSubject) return;
    property.lastSubject = subject;
    property.subjects++;
    for (const partition of this.profiles.of(subject).classesIn(graph)) partition.property(predicate).subjects++;
  }

  #addObject(graph: GraphFigures, subject: number, predicate: number, object: number): void {
    const profile = this.profiles.of(object);
    const ofGraph = graph.property(predicate);
    if (this.#addTriple(ofGraph, object, profile)) {
      for (const partition of profile.classesIn(graph)) ofGraph.objectClasses.add(partition, this.held);
    }
    for (const partition of this.profiles.of(subject).classesIn(graph)) {
      const ofClass = partition.property(predicate);
      this.#addTriple(ofClass, object, profile);
      if (profile.hasClasses) this.#addLinks(ofClass, graph, profile);
    }
  }

  /** Tells whether the object is new to the partition. */
  #addTriple(property: PropertyPartition, object: number, { datatype }: Profile): boolean {
    property.triples++;
    if (datatype !== undefined) property.datatypes.add(datatype, this.held);
    if (object === property.lastObject) return false;
    property.lastObject = object;
    property.objects++;
    return true;
  }

  #addLinks(property: PropertyPartition, graph: GraphFigures, object: Profile): void {
    const targets = graph.isMerge ? object.classesIn(graph) : object.classesOutsideMerge;
    for (const target of targets) property.objectClasses.add(target, this.held);
    this.#linksSinceCheck += targets.length;
    if (this.#linksSinceCheck < LINKS_BETWEEN_CHECKS) return;
    this.#linksSinceCheck = 0;
    this.options.deadline.check();
  }
}
