/** Writes a corpus in steps, each of which leaves memory before the next is read. */
import { DataError, UsageError } from '../../../base/errors.js';
import type { Limits } from '../../../base/limits.js';
import { RowsBuilder } from '../../../storage/rows/rows-builder.js';
import { gather, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Transaction } from '../../../store/write/transaction.js';
import { QLEVER_RULE } from '../analysis/record-words.js';
import type { CorpusFile } from './corpus-lines.js';
import { CORPUS_LAYOUTS, CORPUS_SECTION, type CorpusCounts, corpusTrees, wordKey } from './corpus-section.js';
import { type CorpusDocument, type Occurrence, readDocsfile, readWordsfile } from './read-corpus.js';

const LARGEST_SCORE = 2 ** 32 - 1;
/** A step takes this much text for each quad that a step of a load would take. */
const CHARACTERS_PER_QUAD = 16;

export interface CorpusFiles {
  readonly words: CorpusFile;
  readonly docs: CorpusFile;
}

/** Takes the place of any corpus that the store has. */
export async function loadCorpus(
  transaction: Transaction,
  { words, docs }: CorpusFiles,
  limits: Limits,
): Promise<CorpusCounts> {
  if (words?.content === undefined || docs?.content === undefined) {
    throw new UsageError('a corpus needs both files, as { words: { content }, docs: { content } }');
  }
  transaction.setSection(CORPUS_SECTION, undefined);
  const counts = {
    ...(await loadWords(transaction, words, limits)),
    ...(await loadDocuments(transaction, docs, limits)),
  };
  transaction.setSection(CORPUS_SECTION, transaction.snapshot.section(CORPUS_SECTION).withData(counts));
  return counts;
}

/** The words or the entities of one step, with the summed score of each in each record. */
class Postings {
  /** Numbered in order of arrival. */
  readonly tokens = new Map<string, number>();
  characters = 0;
  readonly #rows = new RowsBuilder(CORPUS_LAYOUTS.postings);
  readonly #scoresInRecord = new Map<number, number>();

  get size(): number {
    return this.#rows.size;
  }

  add({ token, score }: Occurrence): void {
    const number = this.tokens.get(token) ?? this.tokens.size;
    this.tokens.set(token, number);
    this.#scoresInRecord.set(number, (this.#scoresInRecord.get(number) ?? 0) + score);
    this.characters += token.length;
  }

  endRecord(record: number): void {
    for (const [number, score] of this.#scoresInRecord)
      this.#rows.push([number, record, Math.min(score, LARGEST_SCORE)]);
    this.#scoresInRecord.clear();
  }

  /** Tokens, records and scores, by record. `ids` has the id of each of `tokens`. */
  columns(ids: Uint32Array): Uint32Array[] {
    const [numbers, records, scores] = this.#rows.build().columns;
    return [gather(ids, numbers), records, scores];
  }
}

async function loadWords(transaction: Transaction, file: CorpusFile, limits: Limits) {
  const counts = { records: 0, wordOccurrences: 0, entityOccurrences: 0 };
  let [words, entities] = [new Postings(), new Postings()];
  let record = -1;
  const endRecord = () => [words, entities].forEach((postings) => postings.endRecord(record));
  const isFull = () =>
    words.size + entities.size >= transaction.quadsPerStep ||
    words.characters + entities.characters >= transaction.quadsPerStep * CHARACTERS_PER_QUAD;

  for await (const occurrences of readWordsfile(file, limits)) {
    await transaction.deadline.pause();
    for (const occurrence of occurrences) {
      if (occurrence.record !== record) {
        endRecord();
        if (isFull()) {
          await writePostings(transaction, words, entities);
          [words, entities] = [new Postings(), new Postings()];
        }
        record = occurrence.record;
        counts.records++;
      }
      (occurrence.isEntity ? entities : words).add(occurrence);
      counts[occurrence.isEntity ? 'entityOccurrences' : 'wordOccurrences']++;
    }
  }
  // Most likely a failed export, which must not cost the store its corpus.
  if (counts.records === 0) throw new DataError('the wordsfile is empty', { place: { file: file.name } });
  endRecord();
  await writePostings(transaction, words, entities);
  return counts;
}

async function writePostings(transaction: Transaction, words: Postings, entities: Postings): Promise<void> {
  const [entityIds, records, scores] = entities.columns(await transaction.addTerms([...entities.tokens.keys()]));
  const insert = (tree: Tree, rows: Rows) => tree.change({ insert: sortRows(tree.layout, rows) });
  await transaction.buildSection(CORPUS_SECTION, async (section) => {
    const trees = corpusTrees(section);
    const vocabulary = await addWords(trees.words, new Map([...words.tokens.keys()].map((word) => [word, 0])));
    return section.withTrees({
      words: vocabulary.tree,
      postings: await insert(trees.postings, rowsOf(words.columns(vocabulary.ids))),
      mentions: await insert(trees.mentions, rowsOf([records, entityIds, scores])),
      mentionsByEntity: await insert(trees.mentionsByEntity, rowsOf([entityIds, records])),
    });
  });
}

async function loadDocuments(transaction: Transaction, file: CorpusFile, limits: Limits) {
  const counts = { documents: 0, documentWords: 0 };
  let step: CorpusDocument[] = [];
  let frequencies = new Map<string, number>();
  let characters = 0;
  for await (const documents of readDocsfile(file, limits)) {
    await transaction.deadline.pause();
    for (const document of documents) {
      const words = QLEVER_RULE.words(document.text);
      for (const word of new Set(words)) frequencies.set(word, (frequencies.get(word) ?? 0) + 1);
      counts.documents++;
      counts.documentWords += words.length;
      characters += document.text.length;
      if (step.push(document) < transaction.quadsPerStep && characters < transaction.quadsPerStep * CHARACTERS_PER_QUAD)
        continue;
      await writeDocuments(transaction, step, frequencies);
      [step, frequencies, characters] = [[], new Map<string, number>(), 0];
    }
  }
  await writeDocuments(transaction, step, frequencies);
  return counts;
}

function writeDocuments(
  transaction: Transaction,
  documents: readonly CorpusDocument[],
  frequencies: ReadonlyMap<string, number>,
): Promise<void> {
  const rows = new RowsBuilder(CORPUS_LAYOUTS.documents);
  for (const { id, text } of documents) rows.push([id], text);
  return transaction.buildSection(CORPUS_SECTION, async (section) => {
    const trees = corpusTrees(section);
    return section.withTrees({
      words: (await addWords(trees.words, frequencies)).tree,
      documents: await trees.documents.change({ insert: rows.build() }),
    });
  });
}

/** Numbers the words that are new, and adds to the count of documents of each. `ids` is in the order of the map. */
async function addWords(tree: Tree, documentsByWord: ReadonlyMap<string, number>) {
  const entries = [...documentsByWord].map(([word, documents], place) => ({ text: wordKey(word), documents, place }));
  entries.sort((left, right) => (left.text < right.text ? -1 : 1));
  const ids = new Uint32Array(entries.length);
  const changed = new RowsBuilder(tree.layout);
  const cursor = tree.cursor();
  let nextId = tree.size;
  for (const { text, documents, place } of entries) {
    const key = { text, ids: [] };
    const pending = cursor.seek(key);
    if (pending) await pending;
    const isKnown = cursor.isAt(key);
    const [id, before] = isKnown ? cursor.rows.columns.map((column) => column[cursor.index]) : [nextId++, 0];
    ids[place] = id;
    if (!isKnown || documents > 0) changed.push([id, before + documents], text);
  }
  return { tree: await tree.change({ insert: changed.build() }), ids };
}
