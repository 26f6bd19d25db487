/** The figures of a description. Terms are ids, and are counted in the order of their ids. */
import type { Holding } from '../../sparql/memory-budget.js';
import { NO_TERM } from '../../store/terms/dictionary.js';

/** With its maps, and its entry in another's. */
const BYTES_PER_PARTITION = 640;
const BYTES_PER_MAP_ENTRY = 48;

export type TermKind = 'iri' | 'blankNode' | 'literal';

/** Counts by some key. */
class Tally<Key> extends Map<Key, number> {
  add(key: Key, held: Holding): void {
    const count = this.get(key);
    if (count === undefined) held.add(BYTES_PER_MAP_ENTRY);
    this.set(key, (count ?? 0) + 1);
  }
}

/** The triples of one predicate, in a graph or about the instances of a class. */
export class PropertyPartition {
  triples = 0;
  subjects = 0;
  objects = 0;
  lastSubject = NO_TERM;
  lastObject = NO_TERM;
  /** Triples, by the datatype of their object. */
  readonly datatypes = new Tally<string>();
  /** For a graph, its distinct objects by their class there. For a class, its triples by their object's class in any graph. */
  readonly objectClasses = new Tally<ClassPartition>();
}

/** What has triples by predicate. */
abstract class Partitioned {
  readonly properties = new Map<number, PropertyPartition>();
  #lastPredicate = NO_TERM;
  #lastProperty: PropertyPartition | undefined;

  constructor(protected readonly held: Holding) {
    held.add(BYTES_PER_PARTITION);
  }

  property(predicate: number): PropertyPartition {
    if (predicate === this.#lastPredicate && this.#lastProperty) return this.#lastProperty;
    let property = this.properties.get(predicate);
    if (!property) {
      this.held.add(BYTES_PER_PARTITION);
      this.properties.set(predicate, (property = new PropertyPartition()));
    }
    this.#lastPredicate = predicate;
    return (this.#lastProperty = property);
  }
}

/** The instances of one class in one graph. */
export class ClassPartition extends Partitioned {
  entities = 0;

  constructor(
    readonly graph: GraphFigures,
    readonly id: number,
    held: Holding,
  ) {
    super(held);
  }
}

/** Counts ids that come in order. */
export class DistinctTerms {
  readonly counts: Record<TermKind, number> = { iri: 0, blankNode: 0, literal: 0 };
  last = NO_TERM;

  get total(): number {
    return this.counts.iri + this.counts.blankNode + this.counts.literal;
  }
}

export class GraphFigures extends Partitioned {
  readonly subjects = new DistinctTerms();
  readonly objects = new DistinctTerms();
  readonly classes = new Map<number, ClassPartition>();

  /** @param isMerge Whether it is all graphs together, so that a link to or from it would say nothing new. */
  constructor(
    readonly id: number,
    readonly isMerge: boolean,
    held: Holding,
  ) {
    super(held);
  }

  class(id: number): ClassPartition {
    let partition = this.classes.get(id);
    if (!partition) this.classes.set(id, (partition = new ClassPartition(this, id, this.held)));
    return partition;
  }
}

export interface DatasetFigures {
  readonly defaultGraph: GraphFigures;
  readonly namedGraphs: readonly GraphFigures[];
  /** About the memory that they take. */
  readonly bytes: number;
}
