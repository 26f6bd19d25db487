import { termKey } from '../rdf/term-key.js';
import type { Term } from '../rdf/terms.js';
import type { ValueColumn } from '../rdf/xsd/value-column.js';
import { type Dictionary, FIRST_LOCAL_ID, NO_TERM } from '../store/dictionary.js';

/** The ids of one query: the store's, and local ones for the terms that the store lacks. Equal terms share an id. */
export class QueryTerms {
  readonly #idsByKey = new Map<string, number>();
  readonly #idsByIdentity = new Map<string, number>();
  readonly #localTerms: Term[] = [];

  constructor(private readonly dictionary: Dictionary) {}

  get hasLocalTerms(): boolean {
    return this.#localTerms.length > 0;
  }

  /** Undefined becomes 0, which is unbound. */
  async idsOf(terms: readonly (Term | undefined)[]): Promise<Uint32Array> {
    const keys = terms.map((term) => term && termKey(term));
    const unknown = new Map<string, Term>();
    keys.forEach((key, position) => {
      if (key !== undefined && !this.#idsByKey.has(key)) unknown.set(key, terms[position] as Term);
    });
    if (unknown.size > 0) await this.#learn(unknown);

    const ids = new Uint32Array(keys.length);
    keys.forEach((key, position) => {
      if (key !== undefined) ids[position] = this.#idsByKey.get(key) ?? NO_TERM;
    });
    return ids;
  }

  async idOf(term: Term): Promise<number> {
    return this.#idsByKey.get(termKey(term)) ?? (await this.idsOf([term]))[0];
  }

  /** An id for something that shows as `term` but joins only with itself, such as a text record. */
  idOfIdentity(identity: string, term: Term): number {
    const id = this.#idsByIdentity.get(identity) ?? this.#addLocal(term);
    this.#idsByIdentity.set(identity, id);
    return id;
  }

  async termsOf(ids: Uint32Array): Promise<(Term | undefined)[]> {
    const terms = await this.dictionary.termsOf(ids);
    if (this.#localTerms.length === 0) return terms;
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] >= FIRST_LOCAL_ID) terms[row] = this.#localTerms[ids[row] - FIRST_LOCAL_ID];
    }
    return terms;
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
