/** What the store says about one resource, in any graph, a page at a time. */
import type { Term } from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import { labelsOf } from '../../api/labels.js';
import { inAnyGraph, iriRef, isWritableIri } from '../../api/patterns.js';
import { type Row, select } from '../../api/sparql.js';
import { type BlankNodes, blankNodesBelow } from './blank-nodes.js';
import type { Labels } from './names.js';

export const VALUES_PER_PAGE = 100;
export const MOST_GRAPHS = 20;

export type Direction = 'out' | 'in';

/** The links of one predicate, in one direction. */
export interface Group {
  readonly direction: Direction;
  readonly predicate: string;
  readonly count: number;
}

export interface Overview {
  readonly outgoing: readonly Group[];
  readonly incoming: readonly Group[];
  readonly types: readonly string[];
  /** The named graphs with its outgoing links: one more than `MOST_GRAPHS` at most. */
  readonly graphs: readonly string[];
  readonly isPredicate: boolean;
  readonly isGraph: boolean;
  readonly labels: Labels;
}

export interface ValuePage {
  readonly offset: number;
  readonly values: readonly Term[];
  readonly blankNodes: BlankNodes;
  readonly labels: Labels;
}

function linkPattern(iri: string, direction: Direction, predicate: string): string {
  return direction === 'out' ? `${iriRef(iri)} ${predicate} ?value` : `?value ${predicate} ${iriRef(iri)}`;
}

export function triplesWithPredicate(iri: string): string {
  return inAnyGraph(`?subject ${iriRef(iri)} ?object`);
}

export function triplesInGraph(iri: string): string {
  return `GRAPH ${iriRef(iri)} { ?subject ?predicate ?object }`;
}

export async function overviewOf(iri: string, signal: AbortSignal): Promise<Overview> {
  const linksOut = linkPattern(iri, 'out', '?predicate');
  const facts = `SELECT * {
    { SELECT DISTINCT ?type { ${inAnyGraph(`${iriRef(iri)} ${iriRef(RDF.type)} ?type`)} FILTER isIRI(?type) } LIMIT 10 }
    UNION { SELECT DISTINCT ?graph { GRAPH ?graph { ${linksOut} } } LIMIT ${MOST_GRAPHS + 1} }
    UNION { SELECT (true AS ?isPredicate) { ${triplesWithPredicate(iri)} } LIMIT 1 }
    UNION { SELECT (true AS ?isGraph) { ${triplesInGraph(iri)} } LIMIT 1 }
  }`;
  const [{ rows }, outgoing, incoming] = await Promise.all([
    select(facts, signal),
    groupsOf(iri, 'out', signal),
    groupsOf(iri, 'in', signal),
  ]);
  const [types, graphs] = [column(rows, 'type'), column(rows, 'graph')];
  return {
    outgoing,
    incoming,
    types,
    graphs,
    isPredicate: column(rows, 'isPredicate').length > 0,
    isGraph: column(rows, 'isGraph').length > 0,
    labels: await labelsOf([iri, ...types, ...graphs], signal),
  };
}

function column(rows: readonly Row[], variable: string): string[] {
  return rows.flatMap((row) => row[variable]?.value ?? []);
}

async function groupsOf(iri: string, direction: Direction, signal: AbortSignal): Promise<Group[]> {
  const links = inAnyGraph(linkPattern(iri, direction, '?predicate'));
  const query = `SELECT ?predicate (COUNT(DISTINCT ?value) AS ?count) { ${links} } GROUP BY ?predicate`;
  const { rows } = await select(query, signal);
  return rows
    .map(({ predicate, count }) => ({ direction, predicate: predicate?.value ?? '', count: Number(count?.value) }))
    .filter(({ predicate }) => isWritableIri(predicate));
}

/** One page for each group. Pages are in the store's order, since sorting a hub's links would read them all. */
export async function valuePages(
  iri: string,
  groups: readonly Group[],
  offset: number,
  signal: AbortSignal,
): Promise<ValuePage[]> {
  if (groups.length === 0) return [];
  const branches = groups.map(({ direction, predicate }, place) => {
    const links = inAnyGraph(linkPattern(iri, direction, iriRef(predicate)));
    return `{ { SELECT DISTINCT ?value { ${links} } OFFSET ${offset} LIMIT ${VALUES_PER_PAGE} } BIND (${place} AS ?group) }`;
  });
  const pattern = branches.join(' UNION ');
  const { rows } = await select(`SELECT ?group ?value { ${pattern} }`, signal);
  const hasBlankNodes = rows.some(({ value }) => value?.termType === 'BlankNode');
  const blankNodes: BlankNodes = hasBlankNodes ? await blankNodesBelow(pattern, signal) : new Map();

  const nested = [...blankNodes.values()].flat();
  const terms = [...rows, ...nested].map(({ value }) => value);
  const iris = terms.flatMap((term) => (term?.termType === 'NamedNode' ? term.value : []));
  const labels = await labelsOf([...iris, ...[...groups, ...nested].map(({ predicate }) => predicate)], signal);
  return groups.map((_, place) => {
    const values = rows.flatMap(({ group, value }) => (value && Number(group?.value) === place ? value : []));
    return { offset, values, blankNodes, labels };
  });
}
