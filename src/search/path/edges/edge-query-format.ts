/**
 * How a solution of `mdlc:edgeQuery` is stored. An index gives no ids to terms, so a variable that the query computes is
 * kept in the row's text, and a computed end is found by its hash. That holds even for a value which the store happens
 * to have: a row must not depend on when its terms arrived.
 *
 *     key     the end that the edge is seen from, the other end, and a number that tells parallel edges apart
 *     values  the id of each property that comes from the data
 *     text    if anything is computed: a JSON array of term keys, with null for unbound
 */
import { computedVariables, selectedVariables } from '../../../model/routing/query-shape.js';
import { termFromKey, termKey } from '../../../rdf/term-key.js';
import type { Term } from '../../../rdf/terms.js';
import type { Query } from '../../../sparql/algebra/algebra.js';
import { type Batch, columnOf, filterBatch } from '../../../sparql/batch.js';
import type { QueryTerms } from '../../../sparql/query-terms.js';
import { type Layout, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import { hashesOf, NO_TERM } from '../../../store/terms/dictionary.js';
import type { Direction } from './edge-graph.js';

export const ENDS = ['start', 'end'] as const;
export const NEAR_END = { forward: 'start', backward: 'end' } as const;
export const FAR_END = { forward: 'end', backward: 'start' } as const;
export const NUMBER_COLUMN = 2;
const KEY_COLUMNS = 3;

export class EdgeQueryFormat {
  readonly properties: readonly string[];
  readonly isDistinct: boolean;
  readonly layout: Layout;
  readonly #stored: readonly string[];
  /** The ends among them come first. */
  readonly #computed: readonly string[];

  constructor(query: Query) {
    const computed = computedVariables(query);
    this.properties = selectedVariables(query).filter((name) => !ENDS.some((end) => end === name));
    this.isDistinct = query.pattern.kind === 'distinct' || query.pattern.kind === 'reduced';
    this.#stored = this.properties.filter((name) => !computed.includes(name));
    this.#computed = [...ENDS, ...this.properties].filter((name) => computed.includes(name));
    const columns = { keyColumns: KEY_COLUMNS, valueColumns: this.#stored.length };
    this.layout = this.#computed.length > 0 ? { ...columns, text: 'value' } : columns;
  }

  isComputed(variable: string): boolean {
    return this.#computed.includes(variable);
  }

  /** Forward rows, unsorted and all with the number 0. A solution with an unbound end is no edge. */
  async encode(solutions: Batch, terms: QueryTerms): Promise<Rows> {
    const [starts, ends] = ENDS.map((end) => columnOf(solutions, end));
    const edges = filterBatch(solutions, (row) => starts[row] !== NO_TERM && ends[row] !== NO_TERM);
    const columns = [
      await this.keysOf('start', columnOf(edges, 'start'), terms),
      await this.keysOf('end', columnOf(edges, 'end'), terms),
      new Uint32Array(edges.size),
      ...this.#stored.map((name) => columnOf(edges, name)),
    ];
    if (this.#computed.length === 0) return rowsOf(columns);
    const values = await Promise.all(this.#computed.map((name) => terms.termsOf(columnOf(edges, name))));
    const textOf = (row: number) => JSON.stringify(values.map((column) => keyOrNull(column[row])));
    const texts = Array.from({ length: edges.size }, (_, row) => textOf(row));
    return rowsOf(columns, texts);
  }

  /** What stands for these nodes in the key column of this end. Computed ones may collide. */
  async keysOf(end: string, nodes: Uint32Array, terms: QueryTerms): Promise<Uint32Array> {
    if (!this.isComputed(end)) return nodes;
    return hashesOf((await terms.termsOf(nodes)).map((term) => keyOrNull(term) ?? ''));
  }

  /** The same for two forward rows just if they have the same ends. */
  endsOf({ columns: [starts, ends], texts }: Rows, row: number): string {
    const computedEnds = ENDS.filter((end) => this.isComputed(end)).length;
    const keys = texts && computedEnds > 0 ? JSON.stringify(parseKeys(texts[row]).slice(0, computedEnds)) : '';
    return `${starts[row]} ${ends[row]} ${keys}`;
  }

  /** The values of an end or a property in rows of the tree for this direction. */
  async decode(rows: Rows, variable: string, direction: Direction, terms: QueryTerms): Promise<Uint32Array> {
    const position = this.#computed.indexOf(variable);
    if (position !== -1) {
      const keys = (rows.texts ?? []).map((text) => parseKeys(text)[position]);
      return terms.idsOf(keys.map((key) => (key === null ? undefined : termFromKey(key))));
    }
    const end = [NEAR_END[direction], FAR_END[direction]].findIndex((name) => name === variable);
    return rows.columns[end === -1 ? KEY_COLUMNS + this.#stored.indexOf(variable) : end].slice();
  }
}

function keyOrNull(term: Term | undefined): string | null {
  return term ? termKey(term) : null;
}

function parseKeys(text: string): (string | null)[] {
  return JSON.parse(text) as (string | null)[];
}
