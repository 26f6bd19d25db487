/** A query cannot name a blank node, so each is reached by the way that leads to it. */
import type { Term } from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import { inAnyGraph, iriRef } from '../../api/patterns.js';
import { select } from '../../api/sparql.js';

const MOST_LEVELS = 4;
const MOST_STATEMENTS_PER_LEVEL = 5000;

export interface Statement {
  readonly predicate: string;
  readonly value: Term;
}

/** By the blank node's label. */
export type BlankNodes = ReadonlyMap<string, readonly Statement[]>;

/** Describes the blank nodes that `pattern` binds to `?value`, and those within them. A whole list is one level. */
export async function blankNodesBelow(pattern: string, signal: AbortSignal): Promise<BlankNodes> {
  const described = new Map<string, Statement[]>();
  let starts = `SELECT DISTINCT (?value AS ?start) { { ${pattern} } FILTER isBlank(?value) }`;
  for (let level = 0; level < MOST_LEVELS; level++) {
    const walk = `?start ${iriRef(RDF.rest)}* ?node . ?node ?predicate ?object`;
    const inside = `{ ${starts} } ${inAnyGraph(walk)} FILTER isBlank(?node)`;
    const query = `SELECT DISTINCT ?node ?predicate ?object { ${inside} } LIMIT ${MOST_STATEMENTS_PER_LEVEL}`;
    const { rows } = await select(query, signal);
    const known = new Set(described.keys());
    for (const { node, predicate, object } of rows) {
      if (!node || !predicate || !object || known.has(node.value)) continue;
      const statements = described.get(node.value) ?? [];
      statements.push({ predicate: predicate.value, value: object });
      described.set(node.value, statements);
    }
    if (!rows.some(({ object }) => object?.termType === 'BlankNode' && !described.has(object.value))) break;
    starts = `SELECT (?object AS ?start) { SELECT DISTINCT ?object { ${inside} FILTER isBlank(?object) } }`;
  }
  return described;
}

/** The items of the list that starts at this term, if it is a whole list with nothing else said about its cells. */
export function listItems(start: Term, blankNodes: BlankNodes): Term[] | undefined {
  const items: Term[] = [];
  let cell = start;
  while (cell.termType === 'BlankNode' && items.length < blankNodes.size) {
    const statements = blankNodes.get(cell.value) ?? [];
    const [first, rest] = [RDF.first, RDF.rest].map((iri) => statements.find(({ predicate }) => predicate === iri));
    if (!first || !rest || statements.length > 2) return undefined;
    items.push(first.value);
    cell = rest.value;
  }
  return cell.termType === 'NamedNode' && cell.value === RDF.nil ? items : undefined;
}
