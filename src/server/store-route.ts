/** The Graph Store Protocol's POST. With no graph named, the target is the whole dataset. */
import type { RequestHandler } from 'express';
import { bareMediaType } from '../formats/media-type.js';
import { RDF_SYNTAXES, syntaxByMediaType } from '../formats/rdf-syntaxes.js';
import type { Endpoint } from '../host/endpoint.js';
import { Parameters } from './parameters.js';
import { HttpError } from './problems.js';
import { withUpload } from './request-body.js';
import { disconnectSignal, setWarnings } from './responses.js';

/** What clients send when they have not been told the type. The content then decides. */
const UNSPECIFIC_TYPES = [
  '',
  'text/plain',
  'application/octet-stream',
  'application/gzip',
  'application/x-gzip',
  'application/x-www-form-urlencoded',
];

export function storeRoute(endpoint: Endpoint, uploadLimit: number): RequestHandler {
  return async (request, response) => {
    const parameters = new Parameters(request);
    const graph = parameters.one('graph');
    if (graph !== undefined && parameters.has('default'))
      throw new HttpError(400, 'give "graph" or "default", not both');
    const mediaType = bareMediaType(request.headers['content-type'] ?? '');
    refuseOtherTypes(mediaType);

    const { warnings, read, added, skipped } = await withUpload(request, uploadLimit, (content) =>
      endpoint.load({ sources: [{ content, mediaType }], graph }, disconnectSignal(response)),
    );
    setWarnings(response, warnings);
    response.json({ read, added, skipped });
  };
}

function refuseOtherTypes(mediaType: string): void {
  if (syntaxByMediaType(mediaType) || UNSPECIFIC_TYPES.includes(mediaType)) return;
  const supported = RDF_SYNTAXES.map(({ mediaTypes }) => mediaTypes[0]).join(', ');
  throw new HttpError(415, `${mediaType} is not supported; send one of ${supported}`, { 'Accept-Post': supported });
}
