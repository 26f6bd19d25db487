import type { Piece } from '../../formats/results/write-document.js';
import type { StoredFile } from '../../repository/files/files.js';
import type { Backup } from '../../repository/maintenance/backup.js';
import type { Dump } from '../../repository/reads/dump.js';
import type { QueryResult } from '../../repository/results/query-result.js';
import { BACKUP_MEDIA_TYPE } from '../../storage/backup/frames.js';
import type { AnswerPart, DumpResponse, FileResponse, QueryResponse } from '../endpoint.js';
import { answerDocument, type Document, type DocumentRequest } from './answer-document.js';
import { chooseDatasetSyntax, chooseDumpSyntax } from './choose-format.js';

/** A failure within this much of an answer is reported before anything is sent. Most answers fit whole. */
const PART_BYTES = 128 * 1024;

const encoder = new TextEncoder();

/** What an answer is written from. It holds a snapshot until it is closed. */
interface Source {
  readonly warnings?: readonly string[];
  close(): Promise<void>;
}

/** @param start When the request began, by `performance.now()`. */
export function respondWithResult(
  result: QueryResult,
  request: DocumentRequest,
  start = performance.now(),
): Promise<QueryResponse> {
  return respondWith(result, () => answerDocument(result, request, start));
}

export async function respondWithDump(
  dump: Dump,
  { accept, isDataset }: { accept: string | undefined; isDataset: boolean },
): Promise<DumpResponse> {
  const response = await respondWith(dump, () => {
    const { format, mediaType } = isDataset
      ? chooseDatasetSyntax(accept, dump.hasNamedGraphs)
      : chooseDumpSyntax(accept);
    return { mediaType, pieces: dump.write(format) };
  });
  return { ...response, isEmpty: dump.isEmpty };
}

export function respondWithBackup(backup: Backup): Promise<QueryResponse> {
  return respondWith(backup, () => ({ mediaType: BACKUP_MEDIA_TYPE, pieces: backup }));
}

export async function respondWithFile(file: StoredFile): Promise<FileResponse> {
  const { iri, name, type, size, sha256, graph } = file;
  const response = await respondWith(file, () => ({ mediaType: type, pieces: file.content }));
  return { ...response, info: { iri, name, type, size, sha256, graph } };
}

/** Writes a document as far as its first part. The rest is written as it is read. */
async function respondWith(source: Source, startDocument: () => Document): Promise<QueryResponse> {
  let document: Document;
  try {
    document = startDocument();
  } catch (error) {
    await source.close();
    throw error;
  }
  const { mediaType, pieces } = document;
  const parts = partsOf(source, pieces);
  const { value } = await parts.next();
  if (!value) throw new Error('an answer has at least one part');
  if (!value.isLast) return { mediaType, first: value, rest: parts };
  await parts.return();
  return { mediaType, first: value };
}

async function* partsOf(
  source: Source,
  pieces: AsyncIterable<Piece>,
): AsyncGenerator<AnswerPart & { isLast: boolean }, void> {
  const { warnings = [] } = source;
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let warningsSent = 0;
  const takePart = (isLast: boolean) => {
    const part = { bytes: joined(held, heldBytes), warnings: warnings.slice(warningsSent), isLast };
    warningsSent = warnings.length;
    [held, heldBytes] = [[], 0];
    return part;
  };

  try {
    for await (const piece of pieces) {
      const bytes = typeof piece === 'string' ? encoder.encode(piece) : piece;
      held.push(bytes);
      heldBytes += bytes.length;
      if (heldBytes >= PART_BYTES) yield takePart(false);
    }
    yield takePart(true);
  } finally {
    await source.close();
  }
}

function joined(pieces: readonly Uint8Array[], size: number): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}
