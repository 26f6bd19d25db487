import type { HdtInput } from './hdt-input.js';
import { type HeldList, holdList, type ListHead, placeOfEntry, readArrayHead, readBitmap } from './read-parts.js';

/** How many ids the dictionary has for each role. */
export interface IdCounts {
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
}

interface Lists {
  /** Bitmap Y marks a subject's last predicate, and bitmap Z the last object of such a pair. */
  readonly lastPairs: HeldList;
  readonly lastObjects: HeldList;
  readonly predicates: HeldList;
  /** Array Z has an entry for each triple. It comes last, so it need not be held. */
  readonly objects: ListHead;
}

/** Reads up to the body of array Z. */
export async function startWalk(input: HdtInput, counts: IdCounts): Promise<TripleWalk> {
  const lastPairs = await readBitmap(input, 'bitmap Y');
  const lastObjects = await readBitmap(input, 'bitmap Z');
  input.part = 'array Y';
  const predicates = await holdList(input, await readArrayHead(input));
  input.part = 'array Z';
  const objects = await readArrayHead(input);
  for (const [bits, array] of [
    [lastPairs.head, predicates.head],
    [lastObjects.head, objects],
  ]) {
    if (bits.count === array.count) continue;
    throw input.fault(`it has ${bits.count} bits for the ${array.count} entries of ${array.part}`, bits);
  }
  return new TripleWalk({ lastPairs, lastObjects, predicates, objects }, counts, input);
}

/** Finds the subject and the predicate of one object after another, and checks all ids. */
export class TripleWalk {
  subject = 0;
  predicate = 0;
  #endsPair = true;
  #endsSubject = true;

  constructor(
    readonly lists: Lists,
    private readonly counts: IdCounts,
    private readonly input: HdtInput,
  ) {}

  step(object: number): void {
    const { lastObjects, objects } = this.lists;
    if (object < 1 || object > this.counts.objects) {
      throw this.input.fault(`the dictionary has no object ${object}`, placeOfEntry(objects, lastObjects.position));
    }
    if (this.#endsPair) this.#startPair();
    this.#endsPair = lastObjects.next() === 1;
  }

  /** Throws unless all lists have ended together. */
  finish(): void {
    const { lastPairs, lastObjects, predicates } = this.lists;
    if (!this.#endsPair || !predicates.isDone) throw this.#unevenPairs(lastObjects);
    if (!this.#endsSubject || this.subject < this.counts.subjects) throw this.#unevenSubjects(lastPairs);
  }

  #startPair(): void {
    const { lastPairs, lastObjects, predicates } = this.lists;
    if (predicates.isDone) throw this.#unevenPairs(lastObjects);
    if (this.#endsSubject && ++this.subject > this.counts.subjects) throw this.#unevenSubjects(lastPairs);
    this.#endsSubject = lastPairs.next() === 1;
    this.predicate = predicates.next();
    if (this.predicate < 1 || this.predicate > this.counts.predicates) {
      throw this.input.fault(`the dictionary has no predicate ${this.predicate}`, predicates.place);
    }
  }

  #unevenPairs({ place }: HeldList): Error {
    return this.input.fault(`its ones do not number the ${this.lists.predicates.head.count} entries of array Y`, place);
  }

  #unevenSubjects({ place }: HeldList): Error {
    return this.input.fault(`its ones do not number the ${this.counts.subjects} subjects of the dictionary`, place);
  }
}
