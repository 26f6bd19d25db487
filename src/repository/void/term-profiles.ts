/** What counting must know of a term, found by its id. Most terms are alike in this, so each takes four bytes. */
import type { Deadline } from '../../base/deadline.js';
import { datatypeOfKey } from '../../rdf/term-key.js';
import type { Holding } from '../../sparql/memory-budget.js';
import { textAt } from '../../storage/rows/packed-texts.js';
import type { Dictionary } from '../../store/terms/dictionary.js';
import { forEachLeaf } from './leaves.js';
import type { ClassPartition, GraphFigures, TermKind } from './partitions.js';

/** Ids are not given out twice, so an old store has wide gaps between them. */
const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;
const BYTES_PER_PROFILE = 320;
const BYTES_PER_CLASS = 96;

const NO_CLASSES: readonly ClassPartition[] = [];

export class Profile {
  /** The profiles with one more class. */
  readonly extensions = new Map<ClassPartition, Profile>();
  #byGraph: Map<GraphFigures, ClassPartition[]> | undefined;
  #outsideMerge: readonly ClassPartition[] | undefined;
  #lastGraph: GraphFigures | undefined;
  #lastClasses = NO_CLASSES;

  /** A resource's classes are a chain of profiles, so that a long list is not copied for each that it gains. */
  constructor(
    private readonly held: Holding,
    readonly number: number,
    readonly kind: TermKind,
    readonly datatype?: string,
    private readonly chain?: { readonly partition: ClassPartition; readonly rest: Profile },
  ) {
    held.add(BYTES_PER_PROFILE);
  }

  get hasClasses(): boolean {
    return this.chain !== undefined;
  }

  /** In all graphs but the one that is their merge. */
  get classesOutsideMerge(): readonly ClassPartition[] {
    return (this.#outsideMerge ??= [...this.#classesByGraph().values()].flat().filter(({ graph }) => !graph.isMerge));
  }

  #classesByGraph(): ReadonlyMap<GraphFigures, readonly ClassPartition[]> {
    if (this.#byGraph) return this.#byGraph;
    this.#byGraph = new Map();
    for (let link = this.chain; link; link = link.rest.chain) {
      this.held.add(BYTES_PER_CLASS);
      const known = this.#byGraph.get(link.partition.graph);
      if (known) known.push(link.partition);
      else this.#byGraph.set(link.partition.graph, [link.partition]);
    }
    return this.#byGraph;
  }

  classesIn(graph: GraphFigures): readonly ClassPartition[] {
    if (graph !== this.#lastGraph && this.chain) {
      this.#lastGraph = graph;
      this.#lastClasses = this.#classesByGraph().get(graph) ?? NO_CLASSES;
    }
    return this.#lastClasses;
  }
}

export class TermProfiles {
  readonly #profiles: Profile[] = [];
  readonly #pages: Uint32Array[] = [];

  private constructor(private readonly held: Holding) {}

  /** Each term has its kind and its datatype, and no class yet. */
  static async read(dictionary: Dictionary, held: Holding, deadline: Deadline): Promise<TermProfiles> {
    const profiles = new TermProfiles(held);
    const [iri, blankNode] = [profiles.#create('iri'), profiles.#create('blankNode')];
    const literals = new Map<string, Profile>();
    const profileOf = (key: string) => {
      const datatype = datatypeOfKey(key);
      if (datatype === undefined) return key.startsWith('_') ? blankNode : iri;
      let literal = literals.get(datatype);
      if (!literal) literals.set(datatype, (literal = profiles.#create('literal', datatype)));
      return literal;
    };
    await forEachLeaf(dictionary.keysById, deadline, (rows) => {
      for (let row = 0; row < rows.size; row++) profiles.#set(rows.columns[0][row], profileOf(textAt(rows, row)));
    });
    return profiles;
  }

  of(id: number): Profile {
    return this.#profiles[this.#pages[id >>> PAGE_BITS][id & (PAGE_SIZE - 1)]];
  }

  addClass(id: number, partition: ClassPartition): void {
    const rest = this.of(id);
    let extended = rest.extensions.get(partition);
    if (!extended) {
      extended = new Profile(this.held, this.#profiles.length, rest.kind, undefined, { partition, rest });
      this.#profiles.push(extended);
      rest.extensions.set(partition, extended);
    }
    this.#set(id, extended);
  }

  #create(kind: TermKind, datatype?: string): Profile {
    const profile = new Profile(this.held, this.#profiles.length, kind, datatype);
    this.#profiles.push(profile);
    return profile;
  }

  #set(id: number, { number }: Profile): void {
    (this.#pages[id >>> PAGE_BITS] ??= this.#newPage())[id & (PAGE_SIZE - 1)] = number;
  }

  #newPage(): Uint32Array {
    this.held.add(PAGE_SIZE * Uint32Array.BYTES_PER_ELEMENT);
    return new Uint32Array(PAGE_SIZE);
  }
}
