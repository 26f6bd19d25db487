import type { RequestHandler } from 'express';
import { WARNING_HEADER } from './warning-header.js';

/** Lets the pages of these origins, or of any for `*`, read answers. It grants no right to write. */
export function cors(origins: readonly string[]): RequestHandler {
  return (request, response, next) => {
    if (origins.length > 0) response.vary('Origin');
    const allowed = origins.find((origin) => origin === '*' || origin === request.headers.origin);
    if (!allowed) return next();

    response.set({
      'Access-Control-Allow-Origin': allowed,
      'Access-Control-Expose-Headers': `${WARNING_HEADER}, Location`,
    });
    if (request.method === 'OPTIONS') {
      response.set({
        'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, DELETE',
        'Access-Control-Allow-Headers': 'Accept, Authorization, Content-Encoding, Content-Type',
        'Access-Control-Max-Age': '600',
      });
    }
    next();
  };
}
