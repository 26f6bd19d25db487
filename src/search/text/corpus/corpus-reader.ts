import { RowsBuilder, Uint32List } from '../../../storage/rows/rows-builder.js';
import type { Rows } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import { GSPO, OSPG, PSOG, SPOG } from '../../../store/quads/quad-orders.js';
import { recordKey } from '../analysis/record-words.js';
import { checkWordCount } from '../engine-rules.js';
import { hasId, sortedIds } from '../sorted-ids.js';
import type { SearchContext } from '../text-engine.js';
import { CORPUS_SECTION, type CorpusTrees, corpusTrees, wordKey, wordOfKey } from './corpus-section.js';

export interface CorpusWord {
  readonly text: string;
  readonly id: number;
  /** How many records of the wordsfile, and how many lines of the docsfile, hold it. */
  readonly records: number;
  readonly documents: number;
}

export interface Mention {
  readonly entity: number;
  readonly score: number;
}

/** Reads the corpus of one snapshot. Without one, it finds nothing. */
export class CorpusReader {
  readonly #trees: CorpusTrees;
  readonly #isInData = new Map<number, boolean>();

  constructor(private readonly context: SearchContext) {
    this.#trees = corpusTrees(context.snapshot.section(CORPUS_SECTION));
  }

  /** The word that equals a term in lower case, or those that start with it. */
  async words(term: string, isPrefix: boolean): Promise<CorpusWord[]> {
    const start = isPrefix ? recordKey(term) : wordKey(term);
    const found: CorpusWord[] = [];
    if (term.includes('\t')) return found;
    const cursor = this.#trees.words.cursor();
    for (await cursor.seek({ text: start, ids: [] }); !cursor.done; await cursor.next()) {
      await this.context.deadline.pause();
      const key = cursor.rows.texts?.[cursor.index] ?? '';
      if (isPrefix ? !key.startsWith(start) : key !== start) break;
      const [id, documents] = cursor.rows.columns.map((column) => column[cursor.index]);
      found.push({ text: wordOfKey(key), id, documents, records: await this.#trees.postings.count({ ids: [id] }) });
      checkWordCount(found.length, this.context);
    }
    return found;
  }

  /** Rows of record, place in `words` and score, by record. `only` is ascending. */
  async postings(words: readonly CorpusWord[], only: Uint32Array | undefined): Promise<Rows> {
    const found = new RowsBuilder({ keyColumns: 3 });
    const cursor = this.#trees.postings.cursor();
    for (const [place, word] of words.entries()) {
      await this.context.deadline.pause();
      if (only && only.length < word.records) {
        for (const record of only) {
          const key = { ids: [word.id, record] };
          const pending = cursor.seek(key);
          if (pending) await pending;
          if (cursor.isAt(key)) found.push([record, place, cursor.rows.columns[2][cursor.index]]);
        }
        continue;
      }
      for await (const { columns } of this.#trees.postings.scan({ ids: [word.id] })) {
        await this.context.deadline.pause();
        columns[1].forEach((record, row) => {
          if (!only || hasId(only, record)) found.push([record, place, columns[2][row]]);
        });
      }
    }
    return sortRows({ keyColumns: 1 }, found.build());
  }

  /** Those that mention any of the entities, ascending. Nothing if that takes more than `mostRows` rows. */
  async recordsMentioning(entities: Uint32Array, mostRows: number): Promise<Uint32Array | undefined> {
    if (entities.length > mostRows) return undefined;
    const records = new Uint32List();
    for (const entity of entities) {
      await this.context.deadline.pause();
      for await (const { columns, size } of this.#trees.mentionsByEntity.scan({ ids: [entity] })) {
        records.pushRange(columns[1], 0, size);
        if (records.length > mostRows) return undefined;
      }
    }
    return sortedIds(records.toArray());
  }

  /** For each of the ascending records, the entities that it mentions and that some quad has. */
  async mentions(records: Uint32Array): Promise<Mention[][]> {
    const cursor = this.#trees.mentions.cursor();
    const lists: Mention[][] = [];
    for (const record of records) {
      const key = { ids: [record] };
      const mentions: Mention[] = [];
      for (let pending = cursor.seek(key); ; pending = cursor.next()) {
        if (pending) await pending;
        if (!cursor.isAt(key)) break;
        const [entity, score] = [cursor.rows.columns[1][cursor.index], cursor.rows.columns[2][cursor.index]];
        if (this.#isInData.get(entity) ?? (await this.#lookUp(entity))) mentions.push({ entity, score });
      }
      lists.push(mentions);
    }
    return lists;
  }

  /** For each of the ascending records, the text of the docsfile's first id at or above its own. */
  async texts(records: readonly number[]): Promise<string[]> {
    const cursor = this.#trees.documents.cursor();
    const texts: string[] = [];
    for (const record of records) {
      const pending = cursor.seek({ ids: [record] });
      if (pending) await pending;
      texts.push(cursor.rows.texts?.[cursor.index] ?? '');
    }
    return texts;
  }

  async #lookUp(entity: number): Promise<boolean> {
    let isInData = false;
    for (const order of [SPOG, OSPG, PSOG, GSPO]) {
      isInData ||= (await this.context.snapshot.quads.tree(order).count({ ids: [entity] })) > 0;
    }
    this.#isInData.set(entity, isInData);
    return isInData;
  }
}
