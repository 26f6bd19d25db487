import type { Rows } from '../../../../storage/rows/rows.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import { checkWordCount, predicateIdsOfField } from '../../engine-rules.js';
import type { Matches } from '../../matches.js';
import type { EngineSettings, SearchContext } from '../../text-engine.js';
import { ForwardCursor } from '../forward-cursor.js';
import { GRAPH, type IndexTrees, LITERAL, SUBJECT, WHOLE_DOCUMENT, WORD_COUNT } from '../index-trees.js';
import { type RowVisitor, type Scope, scopeOf, visitRows } from './visit-rows.js';

/** What counts as a document: the literals of one subject in one graph, or one statement. */
export type Unit = 'subject' | 'statement';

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
  /** As many as there are documents, unless the unit is the statement. */
  readonly subjects: number;
  readonly averageLength: number;
  /** If so, a posting tells the length of its document. */
  readonly hasOneLiteralEach: boolean;
}

/** A stretch of the word tree, and the words wanted from it. */
export interface WordRange {
  readonly from: string;
  isPast(word: string): boolean;
  accepts(word: string): boolean;
}

export function isInField({ ids }: Field, predicate: number): boolean {
  return ids[0] === WHOLE_DOCUMENT || ids.includes(predicate);
}

/** Reads words, statistics and postings from the trees of one index. */
export class IndexReader {
  /** How many columns of a posting, from its subject on, name a document. */
  readonly keyWidth: number;
  readonly #fields = new Map<string | undefined, Field>();

  constructor(
    readonly trees: IndexTrees,
    readonly settings: EngineSettings,
    readonly context: SearchContext,
    readonly unit: Unit,
  ) {
    this.keyWidth = unit === 'statement' ? LITERAL : GRAPH;
  }

  async word(text: string): Promise<IndexedWord | undefined> {
    const cursor = this.trees.words.cursor();
    await cursor.seek({ text, ids: [] });
    return cursor.isAt({ text, ids: [] }) ? this.#wordAt(cursor.rows, cursor.index, text) : undefined;
  }

  async words(range: WordRange): Promise<IndexedWord[]> {
    const found: IndexedWord[] = [];
    const cursor = this.trees.words.cursor();
    for (await cursor.seek({ text: range.from, ids: [] }); !cursor.done; await cursor.advanceTo(cursor.rows.size)) {
      await this.context.deadline.pause();
      const { texts = [] } = cursor.rows;
      for (let row = cursor.index; row < texts.length; row++) {
        if (range.isPast(texts[row])) return found;
        if (!range.accepts(texts[row])) continue;
        found.push(this.#wordAt(cursor.rows, row, texts[row]));
        checkWordCount(found.length, this.context);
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
    const column = this.unit === 'statement' ? 3 : 2;
    for (const id of field.ids) documents += await countAt(this.trees.frequencies, [word.id, id], column);
    return documents;
  }

  /** How many words each of the subjects' documents has in the field. */
  async lengths({ size, keys: [subjects, graphs] }: Matches, field: Field): Promise<Uint32Array> {
    const lengths = new Uint32Array(size);
    for (const id of field.ids) {
      let wanted = 0;
      await visitRows(this.trees.lengths, [id], scopeOf(subjects), this.context.deadline, ({ columns }, start, end) => {
        const subject = columns[SUBJECT][start];
        while (subjects[wanted] < subject) wanted++;
        for (let row = start; row < end; row++) {
          const graph = columns[GRAPH][row];
          while (subjects[wanted] === subject && graphs[wanted] < graph) wanted++;
          if (subjects[wanted] === subject && graphs[wanted] === graph) lengths[wanted] += columns[WORD_COUNT][row];
        }
      });
    }
    return lengths;
  }

  /** Word by word. */
  visitPostings(words: readonly IndexedWord[], scope: Scope, visit: RowVisitor): Promise<void> {
    const ids = words.map(({ id }) => id);
    return visitRows(this.trees.postings, ids, scope, this.context.deadline, visit);
  }

  /** The subject that this share of the subjects' documents comes before. The index must not be empty. */
  async subjectAt(share: number): Promise<number> {
    const { subjects } = await this.field(undefined);
    const { rows, index } = await this.trees.lengths.locate(Math.floor(share * subjects));
    return rows.columns[SUBJECT][index];
  }

  async #readField(name: string | undefined): Promise<Field> {
    const ids =
      name === undefined ? [WHOLE_DOCUMENT] : await predicateIdsOfField(name, this.settings, this.context.snapshot);
    let [subjects, statements, words] = [0, 0, 0];
    for (const id of ids) {
      subjects += await this.trees.lengths.count({ ids: [id] });
      statements += await countAt(this.trees.totals, [id], 1);
      words += await countAt(this.trees.totals, [id], 2);
    }
    const documents = this.unit === 'statement' ? statements : subjects;
    const hasOneLiteralEach = this.unit === 'statement' || (ids.length === 1 && statements === subjects);
    return { ids, documents, subjects, averageLength: words / documents, hasOneLiteralEach };
  }

  #wordAt({ columns }: Rows, row: number, text: string): IndexedWord {
    return { text, id: columns[0][row], documents: columns[this.unit === 'statement' ? 2 : 1][row] };
  }
}

async function countAt(tree: Tree, ids: readonly number[], column: number): Promise<number> {
  const stored = new ForwardCursor(tree);
  await stored.skipTo({ ids });
  return stored.isAt({ ids }) ? stored.value(column) : 0;
}
