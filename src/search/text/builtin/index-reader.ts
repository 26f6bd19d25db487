import { namedNode } from '../../../rdf/terms.js';
import type { Rows } from '../../../storage/rows.js';
import { Uint32List } from '../../../storage/rows-builder.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { predicatesOfField } from '../predicates-of-field.js';
import { lowerBound } from '../sorted-ids.js';
import type { EngineSettings, Hits, SearchContext } from '../text-engine.js';
import { ForwardCursor } from './forward-cursor.js';
import { hitsOf } from './hit-lists.js';
import { GRAPH, type IndexTrees, SUBJECT, WHOLE_DOCUMENT } from './index-trees.js';
import { isTimeToPoll } from './polling.js';

export interface IndexedWord {
  readonly text: string;
  readonly id: number;
  /** In any field. It is 0 for a word that is only an extra key. */
  readonly documents: number;
}

export interface Field {
  /** `WHOLE_DOCUMENT`, or the predicates that are filed under the field. */
  readonly ids: readonly number[];
  readonly documents: number;
  readonly averageLength: number;
}

/** A stretch of the word tree, and the words wanted from it. */
export interface WordRange {
  readonly from: string;
  isPast(word: string): boolean;
  accepts(word: string): boolean;
}

export type RowVisitor = (leaf: Rows, start: number, end: number) => void;

export function isInField({ ids }: Field, predicate: number): boolean {
  return ids[0] === WHOLE_DOCUMENT || ids.includes(predicate);
}

/** Reads words, statistics and postings from the trees of one index. */
export class IndexReader {
  readonly #fields = new Map<string | undefined, Field>();

  constructor(
    readonly trees: IndexTrees,
    readonly settings: EngineSettings,
    readonly context: SearchContext,
  ) {}

  async word(text: string): Promise<IndexedWord | undefined> {
    const cursor = this.trees.words.cursor();
    await cursor.seek({ text, ids: [] });
    return cursor.isAt({ text, ids: [] }) ? wordAt(cursor.rows, cursor.index, text) : undefined;
  }

  async words(range: WordRange): Promise<IndexedWord[]> {
    const found: IndexedWord[] = [];
    const cursor = this.trees.words.cursor();
    for (await cursor.seek({ text: range.from, ids: [] }); !cursor.done; await cursor.advanceTo(cursor.rows.size)) {
      await this.context.deadline.pause();
      const { texts = [] } = cursor.rows;
      for (let row = cursor.index; row < texts.length; row++) {
        if (range.isPast(texts[row])) return found;
        if (range.accepts(texts[row])) found.push(wordAt(cursor.rows, row, texts[row]));
      }
    }
    return found;
  }

  async field(name: string | undefined): Promise<Field> {
    const field = this.#fields.get(name) ?? (await this.#readField(name));
    this.#fields.set(name, field);
    return field;
  }

  /** In a field of several predicates a document counts once for each, here as in `Field.documents`. */
  async documentFrequency(word: IndexedWord, field: Field): Promise<number> {
    if (field.ids[0] === WHOLE_DOCUMENT) return word.documents;
    let documents = 0;
    for (const predicate of field.ids) documents += await countAt(this.trees.frequencies, [word.id, predicate], 2);
    return documents;
  }

  /** How many words each of the documents has in the field. */
  async lengths({ size, subjects, graphs }: Hits, field: Field): Promise<Uint32Array> {
    const lengths = new Uint32Array(size);
    for (const id of field.ids) {
      const stored = new ForwardCursor(this.trees.lengths);
      const key = { ids: [id, 0, 0] };
      for (let row = 0; row < size; row++) {
        if (isTimeToPoll(row)) await this.context.deadline.pause();
        key.ids[1] = subjects[row];
        key.ids[2] = graphs[row];
        const pending = stored.skipTo(key);
        if (pending) await pending;
        if (stored.isAt(key)) lengths[row] += stored.value(4);
      }
    }
    return lengths;
  }

  async everyDocument(only: Uint32Array | undefined): Promise<Hits> {
    const [subjects, graphs] = [new Uint32List(), new Uint32List()];
    await this.visit(this.trees.lengths, WHOLE_DOCUMENT, only, ({ columns }, start, end) => {
      subjects.pushRange(columns[SUBJECT], start, end);
      graphs.pushRange(columns[GRAPH], start, end);
    });
    return hitsOf(subjects.toArray(), graphs.toArray(), 1);
  }

  /**
   * Visits the rows that start with `first` and, if subjects are given, go on with one of them. The tree and the
   * subjects skip ahead in turn, so the shorter of the two sets the cost.
   */
  async visit(tree: Tree, first: number, subjects: Uint32Array | undefined, visit: RowVisitor): Promise<void> {
    const cursor = tree.cursor();
    const all = { ids: [first] };
    const wanted = subjects ? { ids: [first, 0] } : all;
    let [nextSubject, leaf] = [0, cursor.rows];
    for (let pending = cursor.seek(all); ;) {
      if (pending) await pending;
      if (!cursor.isAt(all)) return;
      if (cursor.rows !== leaf) await this.context.deadline.pause();
      leaf = cursor.rows;
      if (subjects) {
        nextSubject = lowerBound(subjects, leaf.columns[SUBJECT][cursor.index], nextSubject);
        if (nextSubject === subjects.length) return;
        wanted.ids[1] = subjects[nextSubject];
      }
      if (cursor.isAt(wanted)) {
        const end = cursor.endOf(wanted);
        visit(leaf, cursor.index, end);
        pending = cursor.advanceTo(end);
      } else {
        pending = cursor.seek(wanted);
      }
    }
  }

  async #readField(name: string | undefined): Promise<Field> {
    const ids = name === undefined ? [WHOLE_DOCUMENT] : await this.#predicateIds(name);
    let [documents, words] = [0, 0];
    for (const id of ids) {
      documents += await this.trees.lengths.count({ ids: [id] });
      words += await countAt(this.trees.totals, [id], 2);
    }
    return { ids, documents, averageLength: words / documents };
  }

  async #predicateIds(field: string): Promise<number[]> {
    const predicates = predicatesOfField(field, this.settings.fieldOfPredicate).map((iri) => namedNode(iri));
    return [...(await this.context.snapshot.idsOf(predicates))].filter((id) => id !== WHOLE_DOCUMENT);
  }
}

function wordAt({ columns }: Rows, row: number, text: string): IndexedWord {
  return { text, id: columns[0][row], documents: columns[1][row] };
}

async function countAt(tree: Tree, ids: readonly number[], column: number): Promise<number> {
  const stored = new ForwardCursor(tree);
  await stored.skipTo({ ids });
  return stored.isAt({ ids }) ? stored.value(column) : 0;
}
