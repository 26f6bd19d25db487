/** What a request's body brings: one document, or the files of a form. */
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Request } from 'express';
import { TrimaranError } from '../../base/errors.js';
import { pastLimit } from '../../base/limits.js';
import { bareMediaType } from '../../formats/media-type.js';
import { RDF_SYNTAXES, syntaxByMediaType } from '../../formats/rdf-syntaxes.js';
import type { RdfSource } from '../../formats/read-rdf.js';
import { FORM } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { limitsOf, servingOf } from '../http/serving.js';
import { bodyChunks, refuseEncodings } from './request-body.js';
import { Spool, type SpooledContent } from './spool.js';

const MULTIPART = 'multipart/form-data';

/** What clients send when they have not been told the type. The content then decides. */
const UNSPECIFIC_TYPES = [
  '',
  'text/plain',
  'text/xml',
  'application/xml',
  'application/json',
  'application/octet-stream',
  'application/gzip',
  'application/x-gzip',
  'application/x-bzip2',
  'application/x-xz',
  FORM,
];

export interface UploadedSource extends RdfSource {
  readonly content: SpooledContent;
  /** Its name in a form. */
  readonly field?: string;
}

export interface UploadOptions {
  /** Those that plug-ins read, besides the built-in ones. */
  readonly pluginMediaTypes?: readonly string[];
}

/** Receives the whole body before `work` starts, so that a slow sender keeps no other write waiting. */
export function withUpload<Result>(
  request: Request,
  options: UploadOptions,
  work: (sources: readonly UploadedSource[]) => Promise<Result>,
): Promise<Result> {
  return withSpool(request, async (spool) => work(await receive(request, options, spool)));
}

/** Like `withUpload`, for one file of any type, whose bytes stay as they are. */
export function withFileUpload<Result>(
  request: Request,
  work: (file: { content: SpooledContent; name?: string; type?: string }) => Promise<Result>,
): Promise<Result> {
  return withSpool(request, async (spool) => {
    refuseEncodings(request, ['identity']);
    const contentType = request.headers['content-type'] ?? '';
    if (bareMediaType(contentType) === MULTIPART) {
      const parts = await receiveParts(request, contentType, spool).catch(refuseBadMultipart);
      if (parts.length !== 1) throw new HttpError(400, `the form must have one file, but has ${parts.length} parts`);
      return work({ content: parts[0].content, name: parts[0].name, type: parts[0].mediaType });
    }
    // That is what curl sends when it has not been told the type.
    const type = bareMediaType(contentType) === FORM ? undefined : contentType;
    return work({ content: await spool.keep(bodyChunks(request, 'uploadBytes')), type });
  });
}

async function withSpool<Result>(request: Request, work: (spool: Spool) => Promise<Result>): Promise<Result> {
  const spool = new Spool((bytes) => servingOf(request).bodyMemory.reserve(request, bytes));
  try {
    return await work(spool);
  } finally {
    await spool.close();
  }
}

async function receive(request: Request, options: UploadOptions, spool: Spool): Promise<UploadedSource[]> {
  const { pluginMediaTypes = [] } = options;
  const contentType = request.headers['content-type'] ?? '';
  const mediaType = bareMediaType(contentType);
  if (mediaType === MULTIPART) {
    refuseEncodings(request, ['identity']);
    return receiveParts(request, contentType, spool).catch(refuseBadMultipart);
  }
  refuseOtherTypes(mediaType, pluginMediaTypes);
  refuseEncodings(request, ['identity', 'gzip', 'x-gzip']); // the readers know gzip by its signature
  return [{ content: await spool.keep(bodyChunks(request, 'uploadBytes')), mediaType: contentType }];
}

async function receiveParts(request: Request, contentType: string, spool: Spool): Promise<UploadedSource[]> {
  const { Busboy } = await import('@fastify/busboy');
  const parser = new Busboy({ headers: { 'content-type': contentType }, isPartAFile: () => true });
  const limits = limitsOf(request);
  const sources: UploadedSource[] = [];
  const unread = new Set<Readable>();
  const fail = (error: Error) => void parser.destroy(error);
  let kept = Promise.resolve();

  parser.on('file', (field, part, fileName, _encoding, mediaType) => {
    unread.add(part.on('error', fail));
    if (sources.length + unread.size > limits.uploadFiles) {
      const problem = pastLimit('the form has too many files', 'uploadFiles', limits);
      return fail(new HttpError(413, problem, { Connection: 'close' }));
    }
    const keep = async () => {
      sources.push({ content: await spool.keep(part), name: fileName || field, field, mediaType });
      unread.delete(part);
    };
    kept = kept.then(keep);
    kept.catch(fail);
  });

  try {
    await pipeline(bodyChunks(request, 'uploadBytes'), parser);
    await kept;
    return sources;
  } finally {
    // Nothing may still be writing when the spool is closed.
    for (const part of unread) part.destroy();
    await kept.catch(() => undefined);
  }
}

function refuseBadMultipart(error: unknown): never {
  if (error instanceof TrimaranError || !(error instanceof Error)) throw error;
  throw new HttpError(400, `the body is not ${MULTIPART}: ${error.message}`, { Connection: 'close' });
}

function refuseOtherTypes(mediaType: string, pluginMediaTypes: readonly string[]): void {
  if (syntaxByMediaType(mediaType) || [...pluginMediaTypes, ...UNSPECIFIC_TYPES].includes(mediaType)) return;
  const supported = [...RDF_SYNTAXES.map(({ mediaTypes }) => mediaTypes[0]), ...pluginMediaTypes, MULTIPART].join(', ');
  throw new HttpError(415, `${mediaType} is not supported; send one of ${supported}`, { 'Accept-Post': supported });
}
