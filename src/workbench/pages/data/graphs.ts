/** The store's graphs, and how a request or a query names one. */
import { termToNTriples } from '../../../formats/term-syntax.js';
import type { Term } from '../../../rdf/terms.js';
import { iriRef } from '../../api/patterns.js';
import { request } from '../../api/request.js';
import { select } from '../../api/sparql.js';
import { prefixedName } from '../../api/store-facts.js';

const DEFAULT_SIZE = 'SELECT (COUNT(*) AS ?triples) { ?s ?p ?o }';
const NAMED_SIZES = `SELECT ?name (COUNT(*) AS ?triples) { GRAPH ?name { ?s ?p ?o } }
GROUP BY ?name ORDER BY DESC(?triples) ?name`;
const UNION_FEATURE = '<http://www.w3.org/ns/sparql-service-description#UnionDefaultGraph>';

export interface Graph {
  readonly key: string;
  /** The default graph has none. */
  readonly name?: Term;
  readonly triples: number;
  /** For a default graph that queries read as the merge of all graphs. `triples` then counts that merge. */
  readonly isMerge?: boolean;
}

/** The default graph, and then the others, the largest first. */
export async function readGraphs(signal: AbortSignal): Promise<Graph[]> {
  const [unnamed, named, description] = await Promise.all([
    select(DEFAULT_SIZE, signal),
    select(NAMED_SIZES, signal),
    request('sparql', { parameters: { format: 'nt' }, signal }).then((response) => response.text()),
  ]);
  const isMerge = named.rows.length > 0 && description.includes(UNION_FEATURE);
  return [
    { key: 'default', triples: Number(unnamed.rows[0].triples?.value), isMerge },
    ...named.rows.flatMap(({ name, triples }) =>
      name ? { key: termToNTriples(name), name, triples: Number(triples?.value) } : [],
    ),
  ];
}

export function firstToShow(graphs: readonly Graph[]): Graph {
  return graphs.find((graph) => graph.triples > 0 && isAddressable(graph)) ?? graphs[0];
}

/** No request can name a blank node. */
export function isAddressable({ name }: Graph): boolean {
  return name?.termType !== 'BlankNode';
}

export function labelOf({ name, key }: Graph): string {
  if (!name) return 'Default graph';
  return name.termType === 'NamedNode' ? (prefixedName(name.value) ?? name.value) : key;
}

/** For `/store`. */
export function parametersOf({ name }: Graph): Record<string, string> {
  return name ? { graph: name.value } : { default: '' };
}

export function queryIn({ name }: Graph, pattern: string): string {
  const scoped = name ? `GRAPH ${iriRef(name.value)} {\n    ${pattern}\n  }` : pattern;
  return `SELECT * WHERE {\n  ${scoped}\n}\nLIMIT 100`;
}
