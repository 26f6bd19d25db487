import type { QuadSink } from '../../formats/readers/quad-reader.js';
import { TermTable } from '../../rdf/term-table.js';
import { DEFAULT_GRAPH, type GraphName, type Quad, type Term } from '../../rdf/terms.js';
import { Uint32List } from '../../storage/rows/rows-builder.js';
import { rowsOf } from '../../storage/rows/rows.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../quads/quad-orders.js';
import { NO_TERM, type TermKeys } from '../terms/dictionary.js';

/** What a term takes beside its text, until it has an id. */
const BYTES_PER_TERM = 48;

/** Collects quads by numbering their distinct terms, so that each is looked up in the dictionary once. */
export class QuadBuffer implements QuadSink {
  terms = new TermTable();
  #columns = emptyColumns();
  /** For each position, the term that `add` saw last, and its number. */
  readonly #previousTerms: (Term | GraphName)[] = [DEFAULT_GRAPH, DEFAULT_GRAPH, DEFAULT_GRAPH, DEFAULT_GRAPH];
  readonly #previousNumbers = [NO_TERM, NO_TERM, NO_TERM, NO_TERM];

  get size(): number {
    return this.#columns[SUBJECT].length;
  }

  /** About the memory that the terms take. */
  get termBytes(): number {
    return this.terms.byteLength + this.terms.size * BYTES_PER_TERM;
  }

  add({ subject, predicate, object, graph }: Quad): void {
    this.addNumbered(
      this.#numberOf(SUBJECT, subject),
      this.#numberOf(PREDICATE, predicate),
      this.#numberOf(OBJECT, object),
      this.#numberOf(GRAPH, graph),
    );
  }

  addNumbered(subject: number, predicate: number, object: number, graph: number): void {
    const columns = this.#columns;
    columns[SUBJECT].push(subject);
    columns[PREDICATE].push(predicate);
    columns[OBJECT].push(object);
    columns[GRAPH].push(graph);
  }

  /** The distinct graphs of the latest `count` quads. */
  latestGraphs(count: number): GraphName[] {
    const numbers = new Set(this.#columns[GRAPH].toArray().subarray(this.size - count));
    return Array.from(numbers, (number) =>
      number === NO_TERM ? DEFAULT_GRAPH : (this.terms.term(number) as GraphName),
    );
  }

  /** Empties the buffer, and gives its quads with the ids that `idsOf` finds for their distinct term keys. */
  async take(idsOf: (keys: TermKeys) => Promise<Uint32Array>): Promise<QuadRows> {
    const columns = this.#columns.map((column) => column.toArray());
    const idsByNumber = new Uint32Array(this.terms.size + 1);
    idsByNumber.set(await idsOf(this.#clear()), 1);
    for (const column of columns) {
      for (let row = 0; row < column.length; row++) column[row] = idsByNumber[column[row]];
    }
    return rowsOf(columns);
  }

  /** Gives the keys that it held. */
  #clear(): TermKeys {
    const { terms } = this;
    this.terms = new TermTable();
    this.#columns = emptyColumns();
    this.#previousTerms.fill(DEFAULT_GRAPH);
    this.#previousNumbers.fill(NO_TERM);
    return {
      length: terms.size,
      at: (position) => terms.key(position + 1),
      slice: (start, end) => terms.keys(start, end),
    };
  }

  #numberOf(position: number, term: Term | GraphName): number {
    // Readers hand over the same object while a subject or a graph repeats.
    if (term !== this.#previousTerms[position]) {
      this.#previousTerms[position] = term;
      this.#previousNumbers[position] = term.termType === 'DefaultGraph' ? NO_TERM : this.terms.numberOf(term);
    }
    return this.#previousNumbers[position];
  }
}

function emptyColumns(): Uint32List[] {
  return [new Uint32List(), new Uint32List(), new Uint32List(), new Uint32List()];
}
