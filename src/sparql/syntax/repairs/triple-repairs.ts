/**
 * Triples. sparqljs passes whole lists as the arguments of a call, which overflows the stack at about 100,000, and it
 * loses the written order.
 */
import { type NamedNode, namedNode, type Variable } from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import type { QuadSyntax, TemplateTriple, TermSyntax, TripleSyntax } from '../syntax-tree.js';
import type { Reduction, Repairs } from './repair.js';
import { anonymousNode } from './term-repairs.js';

/** A term, with the triples that its `[ … ]` or `( … )` stands for. */
interface GraphNode {
  readonly entity: TermSyntax;
  readonly triples: TripleSyntax[];
}

type Property = [predicate: TripleSyntax['predicate'], objects: GraphNode[]];

interface Template {
  readonly triples: TemplateTriple[];
}

const FIRST = namedNode(RDF.first);
const REST = namedNode(RDF.rest);
const NIL = namedNode(RDF.nil);

export const TRIPLE_REPAIRS: Repairs = {
  VerbObjectList: (property: Property) => property,
  SemiOptionalVerbObjectList: afterSemicolon,
  PropertyListPathNotEmptyTail: afterSemicolon,
  PropertyListNotEmpty: propertyList,
  PropertyListPathNotEmpty: propertyList,
  TriplesNode: triplesNode,
  TriplesNodePath: triplesNode,
  TriplesSameSubject: sameSubject,
  TriplesSameSubjectPath: sameSubject,
  ConstructTriples: allTriples,
  TriplesBlock: triplesBlock,
  TriplesTemplate: triplesBlock,

  // As a flat list, quads also pass by sparqljs's checks for variables and blank nodes. The translation has complete ones.
  Quads([first, rest]: [Template | undefined, QuadSyntax[][]], reduction) {
    return reduction.takeReadAhead().concat([first?.triples ?? [], ...rest].flat());
  },

  QuadsNotTriples(parts: [unknown, NamedNode | Variable, unknown, Template?, unknown?, unknown?, Template?]) {
    const [, graph, , inside, , , after] = parts;
    const quads = inside?.triples.map(({ subject, predicate, object }) => ({ subject, predicate, object, graph }));
    return [...(quads ?? []), ...(after?.triples ?? [])];
  },
};

function afterSemicolon([, property]: [unknown, Property?]): Property | undefined {
  return property;
}

function propertyList([first, rest]: [Property, (Property | undefined)[]]): Property[] {
  return [first, ...rest.filter((property) => property !== undefined)];
}

function triplesNode([bracket, inside]: ['(', GraphNode[]] | ['[', Property[]], reduction: Reduction): GraphNode {
  if (bracket === '(') return collection(inside, reduction);
  const entity = anonymousNode(reduction);
  return { entity, triples: addProperties([], entity, inside) };
}

function collection(members: GraphNode[], reduction: Reduction): GraphNode {
  const cells = members.map(() => anonymousNode(reduction));
  const triples: TripleSyntax[] = [];
  for (const [position, cell] of cells.entries()) {
    addProperties(triples, cell, [[FIRST, [members[position]]]]);
    triples.push({ subject: cell, predicate: REST, object: cells.at(position + 1) ?? NIL });
  }
  return { entity: cells[0], triples };
}

function sameSubject(
  [subject, properties = []]: [TermSyntax | GraphNode, Property[]?],
  reduction: Reduction,
): TripleSyntax[] {
  if ('entity' in subject) return addProperties(subject.triples, subject.entity, properties);
  if (subject.termType === 'Literal') reduction.source.mark(subject, reduction.startOf(0));
  return addProperties([], subject, properties);
}

function addProperties(triples: TripleSyntax[], subject: TermSyntax, properties: Property[]): TripleSyntax[] {
  for (const [predicate, objects] of properties) {
    for (const object of objects) {
      triples.push({ subject, predicate, object: object.entity });
      for (const nested of object.triples) triples.push(nested);
    }
  }
  return triples;
}

function allTriples([earlier, last]: [TripleSyntax[][], TripleSyntax[]]): TripleSyntax[] {
  return [...earlier, last].flat();
}

function triplesBlock(parts: [TripleSyntax[][], TripleSyntax[]]): object {
  return { type: 'bgp', triples: allTriples(parts) };
}
