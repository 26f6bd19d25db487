/** Gathers the rows of a path search into paths, as many as can be drawn. */
import { termToNTriples } from '../../../../formats/term-syntax.js';
import type { Prefixes } from '../../../../rdf/prefixes.js';
import type { Term } from '../../../../rdf/terms.js';
import type { Row, Solutions } from '../../../api/sparql.js';
import { type PathColumns, pathColumnsIn } from './path-columns.js';

/** Beyond these, a drawing can be neither read nor laid out quickly. */
export const MOST_EDGES = 120;
export const MOST_PATHS = 200;

export interface PathEdge {
  /** The same in each path that has this edge. */
  readonly id: string;
  readonly from: Term;
  readonly to: Term;
  readonly properties: readonly Term[];
}

export interface Path {
  /** Its value in the path column. Without that column, all edges count as one path that has none. */
  readonly number?: string;
  readonly cost?: string;
  readonly edges: readonly PathEdge[];
}

export interface FoundPaths {
  /** The first of the answer. */
  readonly paths: readonly Path[];
  readonly total: number;
  /** The first path alone has too many edges. */
  readonly isCutShort: boolean;
}

/** Nothing unless the answer has both ends of a path search's edges. */
export function findPaths(query: string, solutions: Solutions, prefixes: Prefixes): FoundPaths | undefined {
  const isSelected = (name: string) => solutions.variables.includes(name);
  const columns = pathColumnsIn(query, prefixes).find((search) =>
    ['start', 'end'].every((parameter) => search.get(parameter)?.some(isSelected)),
  );
  if (!columns) return undefined;

  const rowsByPath = new Map<string | undefined, Row[]>();
  for (const row of solutions.rows) {
    if (!valueIn(row, columns, 'start') || !valueIn(row, columns, 'end')) continue;
    const number = valueIn(row, columns, 'pathColumn')?.value;
    const rows = rowsByPath.get(number);
    if (rows) rows.push(row);
    else rowsByPath.set(number, [row]);
  }
  if (rowsByPath.size === 0) return undefined;
  return { ...firstPaths(rowsByPath, columns), total: rowsByPath.size };
}

function firstPaths(rowsByPath: Map<string | undefined, Row[]>, columns: PathColumns): Omit<FoundPaths, 'total'> {
  const paths: Path[] = [];
  const drawn = new Set<string>();
  for (const [number, rows] of rowsByPath) {
    const path = { number, cost: valueIn(rows[0], columns, 'cost')?.value, edges: edgesIn(rows, columns) };
    for (const { id } of path.edges) drawn.add(id);
    if (drawn.size > MOST_EDGES && paths.length === 0) {
      return { paths: [{ ...path, edges: path.edges.slice(0, MOST_EDGES) }], isCutShort: true };
    }
    if (drawn.size > MOST_EDGES || paths.length === MOST_PATHS) break;
    paths.push(path);
  }
  return { paths, isCutShort: false };
}

/** A join outside the search may repeat an edge, and rows come in any order. */
function edgesIn(rows: readonly Row[], columns: PathColumns): PathEdge[] {
  const stepOf = (row: Row) => Number(valueIn(row, columns, 'edgeColumn')?.value ?? 0);
  const names = [...new Set([...(columns.get('edgeProperty') ?? []), ...(columns.get('weight') ?? [])])];
  const edges = new Map<string, PathEdge>();
  for (const row of rows.toSorted((left, right) => stepOf(left) - stepOf(right))) {
    const [from, to] = [valueIn(row, columns, 'start'), valueIn(row, columns, 'end')] as Term[];
    const properties = names.flatMap((name) => row[name] ?? []);
    const id = [from, to, ...properties].map((term) => termToNTriples(term)).join(' ');
    edges.set(id, { id, from, to, properties });
    if (edges.size > MOST_EDGES) break;
  }
  return [...edges.values()];
}

function valueIn(row: Row, columns: PathColumns, parameter: string): Term | undefined {
  const name = columns.get(parameter)?.[0];
  return name === undefined ? undefined : row[name];
}
