/** A stored file as an answer: whole, in part, or not at all if the client has it. */
import type { Request, Response } from 'express';
import { bareMediaType } from '../../formats/media-type.js';
import type { Endpoint, FileResponse } from '../../host/endpoint.js';
import type { FileInfo } from '../../repository/files/file-info.js';
import { type ByteRange, placesOf } from '../../repository/files/files.js';
import { disconnectSignal } from '../http/cancellation.js';
import { HttpError } from '../http/problems.js';
import { sendAnswer } from '../http/send-answer.js';

/** Types that a browser shows without running anything. It is told to save all others. */
const SHOWN_TYPES = /^(image\/(png|jpeg|gif|webp|avif)|(audio|video)\/(mpeg|mp4|ogg|wav|webm)|text\/plain)$/;
/** Should a browser show a file all the same, it has no scripts and an origin of its own. */
const POLICY = "sandbox; default-src 'none'; media-src 'self'; style-src 'unsafe-inline'";
const NO_BYTES = { end: 0 };

export async function sendFile(endpoint: Endpoint, iri: string, response: Response): Promise<void> {
  const request = response.req;
  const signal = disconnectSignal(response);
  const get = async (range: ByteRange | undefined) => {
    const file = await endpoint.getFile({ iri, ...range }, signal);
    if (!file) throw noSuchFile(iri);
    return file;
  };

  const isHead = request.method === 'HEAD';
  let range = isHead ? undefined : rangeOf(request);
  let file = await get(isHead ? NO_BYTES : range);
  const condition = request.headers['if-range'];
  if (range && condition !== undefined && condition !== entityTag(file.info)) {
    await discard(file);
    range = undefined;
    file = await get(range);
  }

  const { info } = file;
  response.set({ ETag: entityTag(info), 'Cache-Control': 'private, no-cache', 'Accept-Ranges': 'bytes' });
  if (isKnownTo(request, info)) {
    await discard(file);
    return void response.status(304).end();
  }
  const { start, end } = placesOf(range ?? {}, info.size);
  if (range && start >= end) {
    throw new HttpError(416, `the file has ${info.size} bytes`, { 'Content-Range': `bytes */${info.size}` });
  }
  if (range) response.status(206).set('Content-Range', `bytes ${start}-${end - 1}/${info.size}`);
  describe(info, response);
  response.setHeader('Content-Length', end - start);
  if (isHead) response.end();
  else await sendAnswer(response, file, signal);
}

export function entityTag({ sha256 }: FileInfo): string {
  return `"${sha256}"`;
}

export function noSuchFile(iri: string): HttpError {
  return new HttpError(404, `there is no file <${iri}>`);
}

function describe({ name, type }: FileInfo, response: Response): void {
  const saved = String(response.attachment(name).get('Content-Disposition'));
  if (SHOWN_TYPES.test(bareMediaType(type))) response.set('Content-Disposition', saved.replace('attachment', 'inline'));
  response.setHeader('Content-Type', type).setHeader('Content-Security-Policy', POLICY);
}

/** Not express's `fresh`, which gives up at the `Cache-Control: no-cache` that `fetch` adds to such a request. */
function isKnownTo(request: Request, info: FileInfo): boolean {
  const known = request.headers['if-none-match'] ?? '';
  return known === '*' || known.includes(entityTag(info));
}

/** One range. Several, or one that makes no sense, are passed over (RFC 9110 §14.2). */
function rangeOf(request: Request): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d{0,15})-(\d{0,15})$/i.exec(request.headers.range ?? '') ?? [];
  if (!first && !last) return undefined;
  if (!first) return Number(last) === 0 ? NO_BYTES : { start: -Number(last) };
  if (!last) return { start: Number(first) };
  return Number(first) <= Number(last) ? { start: Number(first), end: Number(last) + 1 } : undefined;
}

/** Only a stream that has been started lets go of its snapshot when it is closed. */
async function discard({ rest }: FileResponse): Promise<void> {
  const parts = rest?.[Symbol.asyncIterator]();
  await parts?.next();
  await parts?.return?.();
}
