/** The default prefixes, as a JSON object of namespaces by prefix. */
import type { RequestHandler, Response } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { PrefixChanges, PrefixMode } from '../../repository/prefixes/change-prefixes.js';
import { readText } from '../bodies/request-body.js';
import type { Routes } from '../http/routes.js';
import { setWarnings } from '../http/send-answer.js';
import { parseJsonBody } from '../openapi/check-input.js';
import { PREFIX_CHANGES } from '../openapi/schemas.js';

export function prefixRoutes(endpoint: Endpoint): Routes {
  const send: RequestHandler = async (_request, response) => void response.json(await endpoint.prefixes());
  const receive =
    (mode: PrefixMode): RequestHandler =>
    async (_request, response) =>
      void response.json(await changePrefixesBy(response, endpoint, mode));
  return {
    '/prefixes': { GET: send },
    '/admin/prefixes': { GET: send, POST: receive('adopt'), PUT: receive('replace'), PATCH: receive('patch') },
  };
}

/** By the body of the response's request. Gives those that are then in force. */
export async function changePrefixesBy(response: Response, endpoint: Endpoint, mode: PrefixMode): Promise<Prefixes> {
  const changes = parseChanges(await readText(response.req, 'modelBytes'));
  const { prefixes, warnings } = await endpoint.changePrefixes({ prefixes: changes, mode });
  setWarnings(response, warnings);
  return prefixes;
}

/** The repository checks the prefixes and IRIs themselves. */
function parseChanges(text: string): PrefixChanges {
  return parseJsonBody(text, PREFIX_CHANGES) as PrefixChanges;
}
