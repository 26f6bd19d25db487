import { isAscii } from 'node:buffer';
import type { Request } from 'express';
import { CancelledError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { type LimitName, pastLimit } from '../../base/limits.js';
import { charsetOf } from '../../formats/media-type.js';
import { HttpError, serverBusy } from '../http/problems.js';
import { limitsOf, servingOf } from '../http/serving.js';
import { parsedBody, wasParsed } from './parsed-body.js';

type BodyLimit = Extract<LimitName, 'requestBytes' | 'readerBytes' | 'modelBytes' | 'uploadBytes'>;

const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });

export async function readText(request: Request, limit: BodyLimit): Promise<string> {
  refuseEncodings(request, ['identity']);
  const charset = charsetOf(request.headers['content-type'] ?? '') ?? 'utf-8';
  const bytes = await readBytes(request, limit);

  // Some clients label every form ISO-8859-1, which does no harm while it is all ASCII.
  const isUtf8 = /^utf-?8$/i.test(charset) || (/^(us-ascii|iso-8859-1)$/i.test(charset) && isAscii(bytes));
  if (!isUtf8) throw new HttpError(415, `the charset ${charset} is not supported; send UTF-8`);
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    throw new HttpError(400, 'the body is not UTF-8');
  }
}

async function readBytes(request: Request, limit: BodyLimit): Promise<Buffer> {
  // A short body comes with its headers, and is in the stream's buffer once those have been dealt with.
  await yieldToEventLoop();
  const isAtHand = request.complete && !request.destroyed && !wasParsed(request);
  if (isAtHand && request.readableLength <= limitsOf(request)[limit]) {
    return (request.read() as Buffer | null) ?? Buffer.alloc(0);
  }
  const chunks: Buffer[] = [];
  let received = 0;
  for await (const chunk of bodyChunks(request, limit)) {
    received += chunk.length;
    if (!servingOf(request).bodyMemory.reserve(request, received)) {
      const problem = pastLimit('it holds too many large requests', 'bodyMemory', limitsOf(request));
      throw serverBusy(problem, { Connection: 'close' });
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function* bodyChunks(request: Request, limit: BodyLimit): AsyncGenerator<Buffer> {
  const limits = limitsOf(request);
  const refuseIfLarge = (bytes: number) => {
    if (bytes <= limits[limit]) return;
    throw new HttpError(413, pastLimit('the body is too large', limit, limits), { Connection: 'close' });
  };
  refuseIfLarge(Number(request.headers['content-length'] ?? 0));
  if (wasParsed(request)) {
    const body = parsedBody(request);
    refuseIfLarge(body.length);
    yield body;
    return;
  }
  if (request.readableEnded) return; // it was empty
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

export function refuseEncodings(request: Request, supported: readonly string[]): void {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (supported.includes(encoding)) return;
  throw new HttpError(415, `the content encoding ${encoding} is not supported here`, {
    'Accept-Encoding': supported.join(', '),
  });
}
