import { isAscii } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Request } from 'express';
import { describeSystemError } from '../host/files.js';
import { CancelledError } from '../rdf/errors.js';
import { HttpError } from './problems.js';

export interface BodyLimits {
  /** Of a query or an update. */
  readonly textBytes: number;
  /** Of RDF sent to `/store`. */
  readonly uploadBytes: number;
}

export const DEFAULT_BODY_LIMITS: BodyLimits = { textBytes: 128 * 2 ** 20, uploadBytes: 64 * 2 ** 30 };

const MOST_BYTES_IN_MEMORY = 4 * 2 ** 20;

export async function readText(request: Request, limit: number): Promise<string> {
  refuseEncodings(request, ['identity']);
  const charset = /;\s*charset="?([^";\s]+)/i.exec(request.headers['content-type'] ?? '')?.[1] ?? 'utf-8';
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(request, limit)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);

  // Some clients label every form ISO-8859-1, which does no harm while it is all ASCII.
  const isUtf8 = /^utf-?8$/i.test(charset) || (/^(us-ascii|iso-8859-1)$/i.test(charset) && isAscii(bytes));
  if (!isUtf8) throw new HttpError(415, `the charset ${charset} is not supported; send UTF-8`);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new HttpError(400, 'the body is not UTF-8');
  }
}

/** Receives the whole body before `work` starts, so that a slow sender keeps no other write waiting. */
export async function withUpload<Result>(
  request: Request,
  limit: number,
  work: (content: Uint8Array | AsyncIterable<Uint8Array>) => Promise<Result>,
): Promise<Result> {
  refuseEncodings(request, ['identity', 'gzip', 'x-gzip']); // the readers know gzip by its signature
  let spool: FileHandle | undefined;
  let held: Buffer[] = [];
  let heldBytes = 0;
  const spill = async () => {
    spool ??= await openSpool();
    await spool.appendFile(Buffer.concat(held));
    held = [];
    heldBytes = 0;
  };

  try {
    for await (const chunk of bodyChunks(request, limit)) {
      held.push(chunk);
      heldBytes += chunk.length;
      if (heldBytes > MOST_BYTES_IN_MEMORY) await spill().catch(refuseToSpool);
    }
    if (!spool) return await work(Buffer.concat(held));
    await spill().catch(refuseToSpool);
    return await work(spool.createReadStream({ start: 0, autoClose: false, highWaterMark: 256 * 1024 }));
  } finally {
    await spool?.close();
  }
}

/** The file has no name once it is open, so not even a crash leaves it behind. */
async function openSpool(): Promise<FileHandle> {
  const path = join(tmpdir(), `trimaran-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}

function refuseToSpool(error: unknown): never {
  const problem = `the upload cannot be kept in the server's temporary folder: ${describeSystemError(error)}`;
  throw new HttpError(507, problem, { Connection: 'close' });
}

async function* bodyChunks(request: Request, limit: number): AsyncGenerator<Buffer> {
  const refuseIfLarge = (bytes: number) => {
    if (bytes <= limit) return;
    const problem = `the body is larger than the limit of ${limit.toLocaleString('en')} bytes`;
    throw new HttpError(413, problem, { Connection: 'close' });
  };
  refuseIfLarge(Number(request.headers['content-length'] ?? 0));
  let received = 0;
  try {
    // The connection must outlive a refusal, to carry it.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      received += chunk.length;
      refuseIfLarge(received);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof HttpError ? error : new CancelledError('the body was cut short', { cause: error });
  }
}

function refuseEncodings(request: Request, supported: readonly string[]): void {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (supported.includes(encoding)) return;
  throw new HttpError(415, `the content encoding ${encoding} is not supported here`, {
    'Accept-Encoding': supported.join(', '),
  });
}
