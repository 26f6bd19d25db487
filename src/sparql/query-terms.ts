import type { Deadline } from '../base/deadline.js';
import { termKey } from '../rdf/term-key.js';
import type { Term } from '../rdf/terms.js';
import { NO_VALUE, ValueColumn } from '../rdf/xsd/value-column.js';
import { type Dictionary, FIRST_LOCAL_ID, NO_TERM } from '../store/terms/dictionary.js';
import { bytesOfTerm, type Holding } from './memory-budget.js';

/** An entry of a map, and the string that is its key. */
const BYTES_PER_KEY = 96;
/** Looking a term up reads its whole text several times, so long ones go a few at a time. */
const MOST_CHARACTERS_AT_ONCE = 1_000_000;

export interface IdSource {
  idsOf(terms: ArrayLike<Term | undefined>): Promise<Uint32Array>;
}

interface UnknownTerm {
  readonly position: number;
  readonly key: string;
  readonly term: Term;
}

/** The ids of one query: the store's, and local ones for the terms that the store lacks. Equal terms share an id. */
export class QueryTerms implements IdSource {
  readonly #idsByKey = new Map<string, number>();
  readonly #idsByIdentity = new Map<string, number>();
  readonly #localTerms: Term[] = [];
  /** Those of the local terms that have been asked for. */
  #localValues: ValueColumn | undefined;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly held: Holding,
    private readonly deadline: Deadline,
  ) {}

  get hasLocalTerms(): boolean {
    return this.#localTerms.length > 0;
  }

  /** Undefined becomes 0, which is unbound. */
  async idsOf(terms: ArrayLike<Term | undefined>): Promise<Uint32Array> {
    const ids = new Uint32Array(terms.length);
    let unknown: UnknownTerm[] = [];
    let characters = 0;
    for (let position = 0; position < terms.length; position++) {
      const term = terms[position];
      if (!term) continue;
      const key = termKey(term);
      const id = this.#idsByKey.get(key);
      if (id === undefined) unknown.push({ position, key, term });
      else ids[position] = id;
      characters += key.length;
      if (characters < MOST_CHARACTERS_AT_ONCE) continue;
      await this.#learn(unknown, ids);
      await this.deadline.pause();
      [unknown, characters] = [[], 0];
    }
    if (unknown.length > 0) await this.#learn(unknown, ids);

    return ids;
  }

  /** A new local id for each term, which saves looking it up. Only for terms whose ids nothing will compare. */
  readonly unshared: IdSource = {
    idsOf: (terms) => {
      const ids = new Uint32Array(terms.length);
      for (let position = 0; position < terms.length; position++) {
        const term = terms[position];
        if (term) ids[position] = this.#addLocal(term);
      }
      return Promise.resolve(ids);
    },
  };

  async idOf(term: Term): Promise<number> {
    return this.#idsByKey.get(termKey(term)) ?? (await this.idsOf([term]))[0];
  }

  /** An id for something that shows as `term` but joins only with itself, such as a text record. */
  idOfIdentity(identity: string, term: Term): number {
    const id = this.#idsByIdentity.get(identity) ?? this.#addLocal(term);
    this.#idsByIdentity.set(identity, id);
    return id;
  }

  termsOf(ids: Uint32Array): Promise<(Term | undefined)[]> {
    const stored = this.dictionary.termsOf(ids);
    return this.#localTerms.length === 0 ? stored : stored.then((terms) => this.#withLocalTerms(terms, ids));
  }

  #withLocalTerms(terms: (Term | undefined)[], ids: Uint32Array): (Term | undefined)[] {
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] >= FIRST_LOCAL_ID) terms[row] = this.#localTerms[ids[row] - FIRST_LOCAL_ID];
    }
    return terms;
  }

  /** The `termKey` of each id. */
  async keysOf(ids: Uint32Array): Promise<(string | undefined)[]> {
    const keys = await this.dictionary.keysOf(ids);
    if (this.#localTerms.length === 0) return keys;
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] >= FIRST_LOCAL_ID) keys[row] = termKey(this.#localTerms[ids[row] - FIRST_LOCAL_ID]);
    }
    return keys;
  }

  async valuesOf(ids: Uint32Array): Promise<ValueColumn> {
    const values = await this.dictionary.valuesOf(ids);
    if (this.#localTerms.length > 0) this.#addLocalValues(values, ids);
    return values;
  }

  #addLocalValues(values: ValueColumn, ids: Uint32Array): void {
    const known = (this.#localValues ?? new ValueColumn(0)).withRoomFor(this.#localTerms.length);
    this.#localValues = known;
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] < FIRST_LOCAL_ID) continue;
      const index = ids[row] & (FIRST_LOCAL_ID - 1);
      // Its id is not passed, since an identity may show as a term that has another.
      if (known.kinds[index] === NO_VALUE) known.setTerm(index, this.#localTerms[index]);
      values.set(row, known.kinds[index], known.numbers[index]);
    }
  }

  /** Writes the terms' ids to their positions. */
  async #learn(terms: readonly UnknownTerm[], ids: Uint32Array): Promise<void> {
    const unknown = new Map(terms.map(({ key, term }) => [key, term]));
    const storedIds = await this.dictionary.idsOf([...unknown.keys()]);
    let position = 0;
    for (const [key, term] of unknown) {
      const storedId = storedIds[position++];
      if (this.#idsByKey.has(key)) continue;
      this.held.add(BYTES_PER_KEY + key.length);
      this.#idsByKey.set(key, storedId === NO_TERM ? this.#addLocal(term) : storedId);
    }
    for (const { position, key } of terms) ids[position] = this.#idsByKey.get(key) ?? NO_TERM;
  }

  #addLocal(term: Term): number {
    this.held.add(bytesOfTerm(term));
    return FIRST_LOCAL_ID + this.#localTerms.push(term) - 1;
  }
}
