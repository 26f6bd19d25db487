/** What the data holds, as far as a model cares. Counts are of statements, in all graphs. */
import type { Deadline } from '../../base/deadline.js';
import { type Literal, namedNode, type Term } from '../../rdf/terms.js';
import { GSPO, OBJECT, POSG, type QuadOrder, SUBJECT } from '../../store/quads/quad-orders.js';
import type { IdPattern } from '../../store/quads/quad-set.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';

export interface Counted {
  readonly term: Term;
  readonly count: number;
}

/** A predicate that is taken for a typing one may have any number of values. */
const MOST_VALUES = 50_000;

export class Survey {
  constructor(
    readonly snapshot: Snapshot,
    private readonly deadline: Deadline,
  ) {}

  /** The most used first, as in the other lists. */
  predicates(): Promise<Counted[]> {
    return this.#valuesAfter(POSG, []);
  }

  async types(predicate: string): Promise<Counted[]> {
    return this.#valuesAfter(POSG, await this.#idsOf([namedNode(predicate)]));
  }

  namedGraphs(): Promise<Counted[]> {
    return this.#valuesAfter(GSPO, []);
  }

  async has(predicate: string, object?: Term): Promise<boolean> {
    const ids = await this.#idsOf(object ? [namedNode(predicate), object] : [namedNode(predicate)]);
    return (await this.snapshot.quads.tree(POSG).count({ ids })) > 0;
  }

  /** The literal of each statement that has one, in batches. This reads every statement of the predicate. */
  async *literalsOf(predicate: Term): AsyncGenerator<Literal[]> {
    const [id] = await this.#idsOf([predicate]);
    for await (const objects of this.#column({ predicate: id }, OBJECT)) {
      const terms = await this.snapshot.dictionary.termsOf(objects);
      yield terms.filter((term) => term?.termType === 'Literal');
    }
  }

  /** The ids of the subjects that have this type, in batches. */
  async *subjectsOf(predicate: string, type: Term): AsyncGenerator<Uint32Array> {
    const [predicateId, object] = await this.#idsOf([namedNode(predicate), type]);
    yield* this.#column({ predicate: predicateId, object }, SUBJECT);
  }

  async *#column(pattern: IdPattern, position: number): AsyncGenerator<Uint32Array> {
    for await (const { columns } of this.snapshot.quads.match(pattern)) {
      await this.deadline.pause();
      yield columns[position];
    }
  }

  async #idsOf(terms: readonly Term[]): Promise<number[]> {
    return [...(await this.snapshot.idsOf(terms))];
  }

  /** The distinct values of the column that follows a prefix. It leaps from one to the next. */
  async #valuesAfter(order: QuadOrder, prefix: readonly number[]): Promise<Counted[]> {
    const tree = this.snapshot.quads.tree(order);
    const cursor = tree.cursor();
    const counts = new Map<number, number>();
    for (let id = NO_TERM; counts.size < MOST_VALUES;) {
      await this.deadline.pause();
      await cursor.seek({ ids: [...prefix, id + 1] });
      if (cursor.done || !cursor.isAt({ ids: prefix })) break;
      id = cursor.rows.columns[prefix.length][cursor.index];
      counts.set(id, await tree.count({ ids: [...prefix, id] }));
    }
    const terms = await this.snapshot.dictionary.termsOf(Uint32Array.from(counts.keys()));
    const counted = [...counts.values()].flatMap((count, position) => {
      const term = terms[position];
      return term ? { term, count } : [];
    });
    return counted.sort((left, right) => right.count - left.count);
  }
}

export async function objectsOf(snapshot: Snapshot, subject: Term, predicate: Term): Promise<Term[]> {
  const [subjectId, predicateId] = await snapshot.idsOf([subject, predicate]);
  const ids = new Set<number>();
  for await (const { columns } of snapshot.quads.match({ subject: subjectId, predicate: predicateId })) {
    for (const id of columns[OBJECT]) ids.add(id);
  }
  return (await snapshot.dictionary.termsOf(Uint32Array.from(ids))).filter((term) => term !== undefined);
}
