import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Content } from '../../formats/input/content.js';
import type { Section } from '../../storage/section.js';
import type { Transaction } from '../../store/write/transaction.js';
import { FILES_SECTION } from '../section-names.js';
import { inChunks } from './file-content.js';
import { type FileInfo, quadsOfFile } from './file-info.js';
import { changeChunks, changeRecord, CHUNK_BYTES, findFile, nextNumber } from './file-section.js';
import { bytesToText } from './seven-bits.js';

/** About 4 MB, which is all of a file that is in memory at once. */
const CHUNKS_PER_STEP = 64;

/** No file may have the IRI yet. */
export async function writeFile(
  transaction: Transaction,
  labels: Omit<FileInfo, 'size' | 'sha256'>,
  content: Content,
): Promise<FileInfo> {
  const number = await nextNumber(transaction.snapshot.section(FILES_SECTION));
  const hash = sha256.create();
  let size = 0;
  let run = { number, first: 0, texts: [] as string[] };
  for await (const chunk of inChunks(content, CHUNK_BYTES)) {
    await transaction.deadline.pause();
    hash.update(chunk);
    size += chunk.length;
    if (run.texts.push(bytesToText(chunk)) < CHUNKS_PER_STEP) continue;
    await transaction.buildSection(FILES_SECTION, (section) => changeChunks(section, 'insert', run));
    run = { number, first: run.first + CHUNKS_PER_STEP, texts: [] };
  }

  const info = { ...labels, size, sha256: bytesToHex(hash.digest()) };
  await changeInMemory(transaction, (section) => changeChunks(section, 'insert', run));
  await changeInMemory(transaction, (section) => changeRecord(section, 'insert', { number, info }));
  await transaction.insertQuads([quadsOfFile(info)]);
  return info;
}

/** False if there is no such file. */
export async function removeFile(transaction: Transaction, iri: string): Promise<boolean> {
  const record = await findFile(transaction.snapshot.section(FILES_SECTION), iri);
  if (!record) return false;
  const { number, info } = record;
  const chunks = Math.ceil(info.size / CHUNK_BYTES);
  for (let first = 0; first < chunks; first += CHUNKS_PER_STEP) {
    await transaction.deadline.pause();
    const texts = new Array<string>(Math.min(CHUNKS_PER_STEP, chunks - first)).fill('');
    await changeInMemory(transaction, (section) => changeChunks(section, 'remove', { number, first, texts }));
  }
  await changeInMemory(transaction, (section) => changeRecord(section, 'remove', record));
  await transaction.removeQuads(quadsOfFile(info));
  return true;
}

async function changeInMemory(transaction: Transaction, change: (section: Section) => Promise<Section>) {
  transaction.setSection(FILES_SECTION, await change(transaction.snapshot.section(FILES_SECTION)));
}
