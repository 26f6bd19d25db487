/** The default prefixes, as a JSON object of namespaces by prefix. */
import type { RequestHandler } from 'express';
import type { Endpoint } from '../host/endpoint.js';
import type { PrefixChanges, PrefixMode } from '../repository/prefixes/change-prefixes.js';
import { parseJsonBody } from './admin/check-input.js';
import { PREFIX_CHANGES } from './admin/schemas.js';
import { readText } from './request-body.js';
import { setWarnings } from './responses.js';

export function sendPrefixes(endpoint: Endpoint): RequestHandler {
  return async (_request, response) => void response.json(await endpoint.prefixes());
}

export function receivePrefixes(endpoint: Endpoint, mode: PrefixMode): RequestHandler {
  return async (request, response) => {
    const changes = parseChanges(await readText(request, 'modelBytes'));
    const { prefixes, warnings } = await endpoint.changePrefixes({ prefixes: changes, mode });
    setWarnings(response, warnings);
    response.json(prefixes);
  };
}

/** The repository checks the prefixes and IRIs themselves. */
function parseChanges(text: string): PrefixChanges {
  return parseJsonBody(text, PREFIX_CHANGES) as PrefixChanges;
}
