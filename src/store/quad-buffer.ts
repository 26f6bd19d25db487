import { termKey } from '../rdf/term-key.js';
import type { GraphName, Quad, Term } from '../rdf/terms.js';
import { gather, rowsOf } from '../storage/rows.js';
import { Uint32List } from '../storage/rows-builder.js';
import { NO_TERM } from './dictionary.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from './quad-orders.js';

/** Collects quads by numbering their distinct terms, so that each is looked up in the dictionary once. */
export class QuadBuffer {
  /** The distinct term keys. The one at `i` has the number `i + 1`; 0 is the default graph. */
  readonly keys: string[] = [];
  /** The total length of the keys. */
  textLength = 0;
  readonly #numbers = new Map<string, number>();
  readonly #columns = [new Uint32List(), new Uint32List(), new Uint32List(), new Uint32List()];
  readonly #previousTerms: (Term | GraphName | undefined)[] = [undefined, undefined, undefined, undefined];

  get size(): number {
    return this.#columns[SUBJECT].length;
  }

  add(quad: Quad): void {
    this.#push(SUBJECT, quad.subject);
    this.#push(PREDICATE, quad.predicate);
    this.#push(OBJECT, quad.object);
    this.#push(GRAPH, quad.graph);
  }

  /** The quads, given the id of each key. */
  toRows(ids: Uint32Array): QuadRows {
    const idsByNumber = new Uint32Array(ids.length + 1);
    idsByNumber.set(ids, 1);
    return rowsOf(this.#columns.map((column) => gather(idsByNumber, column.toArray())));
  }

  #push(position: number, term: Term | GraphName): void {
    const column = this.#columns[position];
    // Readers hand over the same object while a subject or a graph repeats.
    const isRepeat = term === this.#previousTerms[position];
    column.push(isRepeat ? column.get(column.length - 1) : this.#numberOf(term));
    this.#previousTerms[position] = term;
  }

  #numberOf(term: Term | GraphName): number {
    if (term.termType === 'DefaultGraph') return NO_TERM;
    const key = termKey(term);
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    const ownKey = detach(key);
    this.#numbers.set(ownKey, this.keys.push(ownKey));
    this.textLength += key.length;
    return this.keys.length;
  }
}

/** A slice keeps the whole text that it was cut from alive. Slicing a concatenation makes V8 copy it first. */
function detach(text: string): string {
  return ` ${text}`.slice(1);
}
