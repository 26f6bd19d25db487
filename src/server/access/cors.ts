import type { RequestHandler } from 'express';
import { WARNING_HEADER } from '../../formats/warning-header.js';
import { EXPLAIN_HEADER } from '../sparql/explain-header.js';

const EXPOSED_HEADERS = [
  WARNING_HEADER,
  EXPLAIN_HEADER,
  'Content-Disposition',
  'Content-Range',
  'ETag',
  'Location',
  'Preference-Applied',
  'Retry-After',
  'WWW-Authenticate',
  'X-Request-Id',
].join(', ');

/** Lets the pages of these origins, or of any for `*`, read answers. It grants no right: a write still needs a token. */
export function cors(origins: readonly string[]): RequestHandler {
  return (request, response, next) => {
    response.vary('Origin');
    const allowed = origins.find((origin) => origin === '*' || origin === request.headers.origin);
    if (!allowed) return next();

    response.set({ 'Access-Control-Allow-Origin': allowed, 'Access-Control-Expose-Headers': EXPOSED_HEADERS });
    if (request.method === 'OPTIONS') {
      response.set({
        'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
        'Access-Control-Allow-Headers':
          'Accept, Authorization, Content-Encoding, Content-Type, If-Match, If-None-Match, If-Range, Last-Event-ID, Prefer, Query-Id, QueryConfig, Range, Timeout, X-Request-Id',
        'Access-Control-Max-Age': '600',
      });
    }
    next();
  };
}
