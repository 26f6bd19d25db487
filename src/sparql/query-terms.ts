import { termKey } from '../rdf/term-key.js';
import type { Term } from '../rdf/terms.js';
import type { ValueColumn } from '../rdf/xsd/value-column.js';
import { type Dictionary, FIRST_LOCAL_ID, NO_TERM } from '../store/dictionary.js';

export interface IdSource {
  idsOf(terms: ArrayLike<Term | undefined>): Promise<Uint32Array>;
}

/** The ids of one query: the store's, and local ones for the terms that the store lacks. Equal terms share an id. */
export class QueryTerms implements IdSource {
  readonly #idsByKey = new Map<string, number>();
  readonly #idsByIdentity = new Map<string, number>();
  readonly #localTerms: Term[] = [];

  constructor(private readonly dictionary: Dictionary) {}

  get hasLocalTerms(): boolean {
    return this.#localTerms.length > 0;
  }

  /** Undefined becomes 0, which is unbound. */
  async idsOf(terms: ArrayLike<Term | undefined>): Promise<Uint32Array> {
    const ids = new Uint32Array(terms.length);
    const unknown: { position: number; key: string; term: Term }[] = [];
    for (let position = 0; position < terms.length; position++) {
      const term = terms[position];
      if (!term) continue;
      const key = termKey(term);
      const id = this.#idsByKey.get(key);
      if (id === undefined) unknown.push({ position, key, term });
      else ids[position] = id;
    }
    if (unknown.length === 0) return ids;

    await this.#learn(new Map(unknown.map(({ key, term }) => [key, term])));
    for (const { position, key } of unknown) ids[position] = this.#idsByKey.get(key) ?? NO_TERM;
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
    if (this.#localTerms.length === 0) return values;
    for (let row = 0; row < ids.length; row++) {
      // Its id is not passed, since an identity may show as a term that has another.
      if (ids[row] >= FIRST_LOCAL_ID) values.setTerm(row, this.#localTerms[ids[row] - FIRST_LOCAL_ID]);
    }
    return values;
  }

  async #learn(unknown: ReadonlyMap<string, Term>): Promise<void> {
    const storedIds = await this.dictionary.idsOf([...unknown.keys()]);
    let position = 0;
    for (const [key, term] of unknown) {
      const storedId = storedIds[position++];
      if (!this.#idsByKey.has(key)) this.#idsByKey.set(key, storedId === NO_TERM ? this.#addLocal(term) : storedId);
    }
  }

  #addLocal(term: Term): number {
    return FIRST_LOCAL_ID + this.#localTerms.push(term) - 1;
  }
}
