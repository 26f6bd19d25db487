/** RDF 1.1 terms and quads, as the RDF/JS data model defines them. */
import type * as RdfJs from '@rdfjs/types';
import { RDF, XSD } from './vocabulary.js';

type OtherTerm = RdfJs.Term | null | undefined;

export class NamedNode<Iri extends string = string> implements RdfJs.NamedNode<Iri> {
  readonly termType = 'NamedNode';
  constructor(readonly value: Iri) {}

  equals(other: OtherTerm): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

export class BlankNode implements RdfJs.BlankNode {
  readonly termType = 'BlankNode';
  constructor(readonly value: string) {}

  equals(other: OtherTerm): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

export class Literal implements RdfJs.Literal {
  readonly termType = 'Literal';
  #parsed: unknown;

  constructor(
    readonly value: string,
    /** In lower case; empty when there is none. */
    readonly language: string,
    readonly datatype: NamedNode,
  ) {}

  /** Where `xsd/` keeps the literal's value once it is known. Read it with `valueOf`. */
  get parsed(): unknown {
    return this.#parsed;
  }

  set parsed(value: unknown) {
    this.#parsed = value;
  }

  equals(other: OtherTerm): boolean {
    return (
      other?.termType === this.termType &&
      other.value === this.value &&
      other.language === this.language &&
      other.datatype.value === this.datatype.value
    );
  }
}

export class Variable implements RdfJs.Variable {
  readonly termType = 'Variable';
  constructor(readonly value: string) {}

  equals(other: OtherTerm): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

export class DefaultGraph implements RdfJs.DefaultGraph {
  readonly termType = 'DefaultGraph';
  readonly value = '';

  equals(other: OtherTerm): boolean {
    return other?.termType === this.termType;
  }
}

/** A term that data can hold. */
export type Term = NamedNode | BlankNode | Literal;
export type Resource = NamedNode | BlankNode;
export type GraphName = Resource | DefaultGraph;

export class Quad implements RdfJs.Quad {
  readonly termType = 'Quad';
  readonly value = '';
  constructor(
    readonly subject: Resource,
    readonly predicate: NamedNode,
    readonly object: Term,
    readonly graph: GraphName,
  ) {}

  equals(other: OtherTerm): boolean {
    return (
      other?.termType === this.termType &&
      this.subject.equals(other.subject) &&
      this.predicate.equals(other.predicate) &&
      this.object.equals(other.object) &&
      this.graph.equals(other.graph)
    );
  }
}

export const DEFAULT_GRAPH = new DefaultGraph();

const XSD_STRING = new NamedNode(XSD.string);
const RDF_LANG_STRING = new NamedNode(RDF.langString);

export function namedNode<Iri extends string = string>(iri: Iri): NamedNode<Iri> {
  return new NamedNode(iri);
}

/** Without a label it is a new node, which no store has yet. */
export function blankNode(label: string = randomLabel()): BlankNode {
  return new BlankNode(label);
}

function randomLabel(): string {
  const words = crypto.getRandomValues(new Uint32Array(4));
  return `r${Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('')}`;
}

/** A plain string, a string with a language tag, or a typed literal. */
export function literal(value: string, languageOrDatatype?: string | NamedNode): Literal {
  if (!languageOrDatatype) return new Literal(value, '', XSD_STRING);
  if (typeof languageOrDatatype === 'string') {
    return new Literal(value, languageOrDatatype.toLowerCase(), RDF_LANG_STRING);
  }
  return new Literal(value, '', languageOrDatatype);
}

export function variable(name: string): Variable {
  return new Variable(name);
}

export function quad(subject: Resource, predicate: NamedNode, object: Term, graph: GraphName = DEFAULT_GRAPH): Quad {
  return new Quad(subject, predicate, object, graph);
}

export function defaultGraph(): DefaultGraph {
  return DEFAULT_GRAPH;
}
