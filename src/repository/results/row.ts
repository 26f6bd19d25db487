import type * as RdfJs from '@rdfjs/types';
import type { SolutionBatch } from '../../formats/results/answer.js';
import { type Term, type Variable, variable } from '../../rdf/terms.js';

type ReadableBindings = Pick<
  RdfJs.Bindings,
  'type' | 'size' | 'has' | 'get' | 'keys' | 'values' | 'forEach' | 'equals' | typeof Symbol.iterator
>;

/** One solution. It reads like RDF/JS Bindings; a variable is named without its `?`. */
export class Row implements ReadableBindings {
  readonly type = 'bindings';
  readonly #variables: readonly string[];
  readonly #terms: readonly (Term | undefined)[];

  constructor(variables: readonly string[], batch: SolutionBatch, position: number) {
    this.#variables = variables;
    // A copy, so that a row that is kept does not keep its batch.
    const terms = new Array<Term | undefined>(variables.length);
    for (let column = 0; column < terms.length; column++) terms[column] = batch.columns[column][position];
    this.#terms = terms;
  }

  /** How many variables are bound. */
  get size(): number {
    return this.values().length;
  }

  /** Nothing if the variable is unbound. */
  get(key: RdfJs.Variable | string): Term | undefined {
    const name = typeof key === 'string' ? key : key.value;
    const variables = this.#variables;
    for (let column = 0; column < variables.length; column++) {
      if (variables[column] === name) return this.#terms[column];
    }
    return undefined;
  }

  has(key: RdfJs.Variable | string): boolean {
    return this.get(key) !== undefined;
  }

  keys(): Variable[] {
    return Array.from(this, ([key]) => key);
  }

  values(): Term[] {
    return this.#terms.filter((term) => term !== undefined);
  }

  forEach(visit: (term: Term, key: Variable) => unknown): void {
    for (const [key, term] of this) visit(term, key);
  }

  equals(other: Pick<RdfJs.Bindings, 'size' | 'get'> | null | undefined): boolean {
    return other?.size === this.size && [...this].every(([key, term]) => term.equals(other.get(key)));
  }

  /** The bound variables as properties. */
  toObject(): Record<string, Term> {
    return Object.fromEntries(Array.from(this, ([key, term]) => [key.value, term]));
  }

  toJSON(): Record<string, Term> {
    return this.toObject();
  }

  *[Symbol.iterator](): Generator<[Variable, Term]> {
    for (const [column, term] of this.#terms.entries()) {
      if (term) yield [variable(this.#variables[column]), term];
    }
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Record<string, Term> {
    return this.toObject();
  }
}

/** The rows from `start` to `end`. */
export function rowsOf(variables: readonly string[], batch: SolutionBatch, start: number, end: number): Row[] {
  for (const terms of batch.columns) prefetch(terms, start, end);
  const rows = new Array<Row>(end - start);
  for (let position = start; position < end; position++) rows[position - start] = new Row(variables, batch, position);
  return rows;
}

/** Written so that the compiler cannot drop the reads of `prefetch`. */
const prefetched = new Int32Array(1);

/** Cached terms lie all over the heap. A reader of rows would wait for each in turn, while here the waits overlap. */
function prefetch(terms: readonly (Term | undefined)[], start: number, end: number): void {
  let lengths = 0;
  for (let row = start; row < end; row++) lengths |= terms[row]?.value.length ?? 0;
  prefetched[0] = lengths;
}
