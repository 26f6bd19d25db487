/** One graph's part of the store's VoID description. */
import type { Term } from '../../../rdf/terms.js';
import { iriRef } from '../../api/patterns.js';
import { type Row, select } from '../../api/sparql.js';
import type { Graph } from './graphs.js';

const PROLOGUE = `PREFIX void: <http://rdfs.org/ns/void#>
PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>`;
const TOTALS = `OPTIONAL { ?graph void:triples ?triples }
OPTIONAL { ?graph void:distinctSubjects ?subjects }
OPTIONAL { ?graph void:distinctObjects ?objects }`;
const CLASSES = '?graph void:classPartition [ void:class ?term ; void:entities ?count ]';
const PREDICATES = '?graph void:propertyPartition [ void:property ?term ; void:triples ?count ]';

export interface Partition {
  readonly term: Term;
  readonly count: number;
}

export interface GraphOverview {
  readonly triples: number;
  readonly subjects: number;
  readonly objects: number;
  /** The largest first, as are the predicates. */
  readonly classes: readonly Partition[];
  readonly predicates: readonly Partition[];
}

export async function readOverview({ name }: Graph, signal: AbortSignal): Promise<GraphOverview> {
  const graph = name ? `[] sd:name ${iriRef(name.value)} ; sd:graph ?graph` : '[] sd:defaultGraph ?graph';
  const rowsOf = async (variables: string, pattern: string) => {
    const query = `${PROLOGUE}\nSELECT ${variables} FROM <urn:trimaran:void> { ${graph} . ${pattern} }`;
    return (await select(query, signal)).rows;
  };
  // In turn, since each query thread of the server would count the store for itself.
  const totals = (await rowsOf('?triples ?subjects ?objects', TOTALS)).at(0);
  return {
    triples: countIn(totals?.triples),
    subjects: countIn(totals?.subjects),
    objects: countIn(totals?.objects),
    classes: partitionsIn(await rowsOf('?term ?count', CLASSES)),
    predicates: partitionsIn(await rowsOf('?term ?count', PREDICATES)),
  };
}

/** The description leaves out a count of 0. */
function countIn(term: Term | undefined): number {
  return Number(term?.value ?? 0);
}

function partitionsIn(rows: readonly Row[]): Partition[] {
  return rows
    .flatMap(({ term, count }) => (term ? { term, count: countIn(count) } : []))
    .sort((first, second) => second.count - first.count || first.term.value.localeCompare(second.term.value));
}
