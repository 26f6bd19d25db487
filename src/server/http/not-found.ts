import type { RequestHandler } from 'express';
import { HttpError } from './problems.js';
import { publicPath } from './public-address.js';

export function notFound(publicUrl: URL | undefined): RequestHandler {
  const root = publicPath(publicUrl);
  return ({ baseUrl, path }) => {
    const keptRoot = root !== '' && (baseUrl + path).startsWith(root);
    const advice = keptRoot ? `the proxy must take ${root} off each path` : `queries go to ${root}${baseUrl}/sparql`;
    throw new HttpError(404, `there is nothing at ${baseUrl}${path}; ${advice}`);
  };
}
