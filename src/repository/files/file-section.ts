/** The section that keeps files: a record for each IRI, and the chunks of each record's number. */
import { StorageError } from '../../base/errors.js';
import { textAt } from '../../storage/rows/packed-texts.js';
import { type Layout, rowsOf } from '../../storage/rows/rows.js';
import type { Section } from '../../storage/section.js';
import type { Cursor } from '../../storage/tree/cursor.js';
import { Tree } from '../../storage/tree/tree.js';
import type { FileInfo } from './file-info.js';
import { textToBytes } from './seven-bits.js';

/** As text, with the headers of its block, a chunk fills 16 pages of LMDB. */
export const CHUNK_BYTES = 7 * 8180;

/** An IRI → its file's number. */
const NUMBERS: Layout = { text: 'key', keyColumns: 0, valueColumns: 1 };
/** A number → a `FileInfo` as JSON. */
const RECORDS: Layout = { keyColumns: 1, text: 'value' };
/** A number and a position → bytes as text. */
const CHUNKS: Layout = { keyColumns: 2, text: 'value' };

export interface FileRecord {
  readonly number: number;
  readonly info: FileInfo;
}

export async function findFile(section: Section, iri: string): Promise<FileRecord | undefined> {
  for await (const record of filesFrom(section, iri)) return record.info.iri === iri ? record : undefined;
  return undefined;
}

/** In the order of their IRIs, from this one on. */
export async function* filesFrom(section: Section, iri: string): AsyncGenerator<FileRecord> {
  const numbers = section.tree('numbers', NUMBERS).cursor();
  const records = section.tree('records', RECORDS).cursor();
  for (await numbers.seek({ text: iri, ids: [] }); !numbers.done; await numbers.next()) {
    const number = numbers.rows.columns[0][numbers.index];
    yield { number, info: JSON.parse(await textOfKey(records, [number])) as FileInfo };
  }
}

/** One that no file has. */
export async function nextNumber(section: Section): Promise<number> {
  const records = section.tree('records', RECORDS);
  if (records.size === 0) return 0;
  const { rows, index } = await records.locate(records.size - 1);
  return rows.columns[0][index] + 1;
}

export async function changeRecord(section: Section, change: 'insert' | 'remove', { number, info }: FileRecord) {
  const rowWith = (text: string) => ({ [change]: rowsOf([Uint32Array.of(number)], [text]) });
  return section.withTrees({
    numbers: await section.tree('numbers', NUMBERS).change(rowWith(info.iri)),
    records: await section.tree('records', RECORDS).change(rowWith(JSON.stringify(info))),
  });
}

/** Neighbouring chunks of one file. For a removal, only the number of the texts counts. */
export interface ChunkRun {
  readonly number: number;
  readonly first: number;
  readonly texts: readonly string[];
}

export async function changeChunks(section: Section, change: 'insert' | 'remove', { number, first, texts }: ChunkRun) {
  const columns = [Uint32Array.from(texts, () => number), Uint32Array.from(texts, (_, offset) => first + offset)];
  const { root, height, size } = await uncachedChunks(section).change({ [change]: rowsOf(columns, texts) });
  return section.withTrees({ chunks: new Tree(section.source, CHUNKS, root, height, size) });
}

/** The bytes from `start` up to `end`. */
export async function* readBytes(section: Section, number: number, start: number, end: number) {
  const chunks = uncachedChunks(section).cursor();
  for (let offset = start; offset < end;) {
    const position = Math.floor(offset / CHUNK_BYTES);
    const chunkStart = position * CHUNK_BYTES;
    yield textToBytes(await textOfKey(chunks, [number, position])).subarray(offset - chunkStart, end - chunkStart);
    offset = chunkStart + CHUNK_BYTES;
  }
}

/** In the cache, the chunks that are read would take the place of the indexes. */
function uncachedChunks(section: Section): Tree {
  const { root, height, size } = section.tree('chunks', CHUNKS);
  return new Tree(section.source.passing(), CHUNKS, root, height, size);
}

async function textOfKey(cursor: Cursor, ids: readonly number[]): Promise<string> {
  await cursor.seek({ ids });
  if (!cursor.isAt({ ids })) throw new StorageError('the store is damaged: a part of a file is missing');
  return textAt(cursor.rows, cursor.index);
}
