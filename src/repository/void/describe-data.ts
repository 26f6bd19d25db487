/** The figures as statements, in the shape that SIB's void-generator gives them. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Deadline } from '../../base/deadline.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { termKey } from '../../rdf/term-key.js';
import { literal, type NamedNode, namedNode, type Quad, type Resource, type Term } from '../../rdf/terms.js';
import { RDF, XSD_NAMESPACE } from '../../rdf/vocabulary.js';
import { type Dictionary, NO_TERM } from '../../store/terms/dictionary.js';
import { describeService, type ServiceNames } from './describe-service.js';
import type { ClassPartition, DatasetFigures, GraphFigures, PropertyPartition } from './partitions.js';
import { about, unlessZero } from './statements.js';
import { EXT, SD, SH, VOID } from './vocabulary.js';

const QUADS_PER_BATCH = 1024;
const HASH_BYTES = 10;
const LONGEST_LOCAL_NAME = 40;

export interface Description {
  readonly figures: DatasetFigures;
  readonly dictionary: Dictionary;
  readonly names: ServiceNames;
  readonly prefixes: Prefixes;
}

/** A resource of the description, with the terms that lead to it. Its IRI lasts as long as they do. */
interface Part {
  readonly node: NamedNode;
  readonly graphName: string;
  readonly path: readonly string[];
}

export async function* describeData(description: Description, deadline: Deadline): AsyncGenerator<Quad[]> {
  const terms = await termsOf(description, deadline);
  let batch: Quad[] = [];
  for (const quads of new DataDescriber(description, terms).statements()) {
    batch.push(...quads);
    if (batch.length < QUADS_PER_BATCH) continue;
    await deadline.pause();
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

async function termsOf({ figures, dictionary }: Description, deadline: Deadline): Promise<Map<number, Term>> {
  const wanted = new Set<number>();
  for (const { id, classes, properties } of [figures.defaultGraph, ...figures.namedGraphs]) {
    for (const used of [id, ...classes.keys(), ...properties.keys()]) wanted.add(used);
  }
  wanted.delete(NO_TERM);
  const ids = Uint32Array.from(wanted).sort();
  const byId = new Map<number, Term>();
  for await (const { start, terms } of dictionary.termsInOrder(ids)) {
    terms.forEach((term, offset) => byId.set(ids[start + offset], term));
    await deadline.pause();
  }
  return byId;
}

class DataDescriber {
  readonly #names: ServiceNames;

  constructor(
    private readonly description: Description,
    private readonly terms: ReadonlyMap<number, Term>,
  ) {
    this.#names = description.names;
  }

  *statements(): Generator<Quad[]> {
    const { defaultGraph, namedGraphs } = this.description.figures;
    yield describeService(this.#names, defaultGraph.isMerge);
    yield* this.#graph(defaultGraph);
    for (const graph of namedGraphs) {
      const name = this.#term(graph.id) as Resource;
      const { node } = this.#graphPart(graph);
      yield about(this.#names.dataset, { [SD.namedGraph]: name });
      yield about(this.#names.graphCollection, { [SD.namedGraph]: name });
      yield about(name, { [RDF.type]: SD.NamedGraph, [SD.name]: name, [SD.graph]: node });
      yield about(node, { [RDF.type]: SD.Graph });
      yield* this.#graph(graph);
    }
    yield* this.#prefixes();
  }

  *#graph(graph: GraphFigures): Generator<Quad[]> {
    const part = this.#graphPart(graph);
    const { subjects, objects, classes, properties } = graph;
    yield about(part.node, {
      [RDF.type]: VOID.Dataset,
      [VOID.triples]: triplesOf(properties),
      [VOID.classes]: unlessZero(classes.size),
      [VOID.properties]: unlessZero(properties.size),
      [VOID.distinctSubjects]: unlessZero(subjects.total),
      [VOID.distinctObjects]: unlessZero(objects.total),
      [EXT.distinctIRIReferenceSubjects]: unlessZero(subjects.counts.iri),
      [EXT.distinctBlankNodeSubjects]: unlessZero(subjects.counts.blankNode),
      [EXT.distinctIRIReferenceObjects]: unlessZero(objects.counts.iri),
      [EXT.distinctBlankNodeObjects]: unlessZero(objects.counts.blankNode),
      [EXT.distinctLiterals]: unlessZero(objects.counts.literal),
    });
    for (const [predicate, property] of properties) yield* this.#property(part, graph, predicate, property);
    for (const partition of classes.values()) yield* this.#class(part, partition);
  }

  *#class(graph: Part, partition: ClassPartition): Generator<Quad[]> {
    const part = this.#classPart(partition);
    yield about(graph.node, { [VOID.classPartition]: part.node });
    yield about(part.node, {
      [RDF.type]: VOID.Dataset,
      [VOID.class]: this.#term(partition.id),
      [VOID.entities]: partition.entities,
    });
    for (const [predicate, property] of partition.properties) {
      yield* this.#property(part, partition.graph, predicate, property, VOID.triples);
      for (const [target, triples] of property.objectClasses) {
        const objects = this.#classPart(target);
        const { node } = this.#below(part, ['linkset', ...objects.path], this.#term(predicate));
        yield about(graph.node, { [VOID.subset]: node });
        yield about(node, {
          [RDF.type]: VOID.Linkset,
          [VOID.subjectsTarget]: part.node,
          [VOID.linkPredicate]: this.#term(predicate),
          [VOID.objectsTarget]: objects.node,
          [VOID.triples]: triples,
        });
      }
    }
  }

  /** @param measure What the counts by the object's class are. */
  *#property(
    owner: Part,
    graph: GraphFigures,
    predicate: number,
    property: PropertyPartition,
    measure = VOID.entities,
  ): Generator<Quad[]> {
    const part = this.#below(owner, ['property'], this.#term(predicate));
    yield about(owner.node, { [VOID.propertyPartition]: part.node });
    yield about(part.node, {
      [RDF.type]: VOID.Dataset,
      [VOID.property]: this.#term(predicate),
      [VOID.triples]: property.triples,
      [VOID.distinctSubjects]: property.subjects,
      [VOID.distinctObjects]: property.objects,
    });
    for (const [datatype, triples] of property.datatypes) {
      const { node } = this.#below(part, ['datatype'], namedNode(datatype));
      yield about(part.node, { [EXT.datatypePartition]: node });
      yield about(node, { [RDF.type]: VOID.Dataset, [EXT.datatype]: datatype, [VOID.triples]: triples });
    }
    for (const [target, count] of property.objectClasses) {
      if (target.graph !== graph) continue;
      const { node } = this.#below(part, ['class'], this.#term(target.id));
      yield about(part.node, { [VOID.classPartition]: node });
      yield about(node, { [RDF.type]: VOID.Dataset, [VOID.class]: this.#term(target.id), [measure]: count });
    }
  }

  *#prefixes(): Generator<Quad[]> {
    const { document } = this.#names;
    yield about(document, { [RDF.type]: VOID.DatasetDescription });
    for (const [prefix, namespace] of Object.entries(this.description.prefixes)) {
      const node = this.#names.part(`prefix-${encodeURIComponent(prefix)}`);
      yield about(document, { [SH.declare]: node });
      yield about(node, {
        [SH.prefix]: literal(prefix),
        [SH.namespace]: literal(namespace, namedNode(`${XSD_NAMESPACE}anyURI`)),
      });
    }
  }

  #graphPart({ id }: GraphFigures): Part {
    const root = { node: this.#names.defaultGraph, graphName: 'default', path: [] };
    if (id === NO_TERM) return root;
    const name = this.#term(id);
    return this.#below({ ...root, graphName: localName(name) }, ['graph'], name);
  }

  #classPart({ graph, id }: ClassPartition): Part {
    return this.#below(this.#graphPart(graph), ['class'], this.#term(id));
  }

  #below({ graphName, path: above }: Part, steps: readonly string[], term: Term): Part {
    const path = [...above, ...steps, termKey(term)];
    const hash = bytesToHex(sha256(utf8ToBytes(JSON.stringify(path))).subarray(0, HASH_BYTES));
    return { node: this.#names.part(`${graphName}!${hash}!${localName(term)}`), graphName, path };
  }

  #term(id: number): Term {
    const term = this.terms.get(id);
    if (!term) throw new Error(`term ${id} of the description was not read`);
    return term;
  }
}

function triplesOf(properties: GraphFigures['properties']): number {
  let triples = 0;
  for (const property of properties.values()) triples += property.triples;
  return triples;
}

/** Only a hint for people, so anything unusual is dropped. */
function localName({ value }: Term): string {
  const words = value.slice(-LONGEST_LOCAL_NAME).split(/[/#:]/);
  return (words.findLast((word) => word !== '') ?? '').replace(/[^\w-]/g, '');
}
