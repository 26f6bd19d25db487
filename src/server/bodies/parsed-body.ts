/** In somebody else's app, a body parser may have read the body before our routes get it. */
import type { Request } from 'express';
import { bareMediaType } from '../../formats/media-type.js';
import { FORM, SPARQL_PARAMETERS } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';

export function wasParsed(request: Request): boolean {
  return request.readableDidRead && request.readableEnded;
}

/** The body as it was sent, as far as its meaning goes. Throws if that is lost. */
export function parsedBody(request: Request): Buffer {
  const body: unknown = request.body;
  const mediaType = bareMediaType(request.headers['content-type'] ?? '');
  if (Buffer.isBuffer(body)) return Buffer.from(body); // a copy, since its bytes may be moved away
  if (/[/+]json$/.test(mediaType) && typeof body === 'object') return Buffer.from(JSON.stringify(body));
  if (typeof body === 'string') return Buffer.from(body);
  const form = mediaType === FORM ? sparqlForm(body) : undefined;
  if (form !== undefined) return Buffer.from(form);
  throw new HttpError(
    500,
    `the app has already read this ${mediaType || 'untyped'} body; mount Trimaran's router before the body parser`,
  );
}

/** RDF that is sent with the type of a form, as curl does by default, has been cut to pieces. */
function sparqlForm(fields: unknown): string | undefined {
  if (typeof fields !== 'object' || fields === null || !SPARQL_PARAMETERS.some((name) => name in fields))
    return undefined;
  const form = new URLSearchParams();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) {
      if (typeof value !== 'string') return undefined;
      form.append(name, value);
    }
  }
  return form.toString();
}
