/** `/files`: files that are kept in the repository, by IRI. */
import type { Request, RequestHandler } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { withFileUpload } from '../bodies/upload.js';
import { disconnectSignal } from '../http/cancellation.js';
import { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { publicAddress } from '../http/public-address.js';
import type { Routes } from '../http/routes.js';
import { entityTag, noSuchFile, sendFile } from './send-file.js';

export function fileRoutes(endpoint: Endpoint, publicUrl: URL | undefined): Routes {
  const read: RequestHandler = async (request, response) => {
    const parameters = parametersOf(request, ['iri', 'after']);
    const iri = parameters.one('iri');
    if (iri !== undefined) return sendFile(endpoint, iri, response);
    response.json(await endpoint.listFiles({ after: parameters.one('after') }));
  };

  const write: RequestHandler = async (request, response) => {
    const isPut = request.method === 'PUT';
    const parameters = parametersOf(request, isPut ? ['iri', 'name', 'graph'] : ['name', 'graph']);
    const iri = isPut ? requiredIri(parameters) : undefined;
    const [name, graph] = [parameters.one('name'), parameters.one('graph')];
    const { isNew, ...info } = await withFileUpload(request, (file) =>
      endpoint.putFile({ ...file, iri, name: name ?? file.name, graph }, disconnectSignal(response)),
    );
    if (isNew)
      response.status(201).location(`${publicAddress(request, publicUrl)}?iri=${encodeURIComponent(info.iri)}`);
    response.set('ETag', entityTag(info)).json(info);
  };

  const remove: RequestHandler = async (request, response) => {
    const iri = requiredIri(parametersOf(request, ['iri']));
    if (!(await endpoint.deleteFile({ iri }, disconnectSignal(response)))) throw noSuchFile(iri);
    response.status(204).end();
  };

  return { '/files': { GET: read, POST: write, PUT: write, DELETE: remove } };
}

/** A mistyped `iri` must not give the list, or store a file under another name. */
function parametersOf(request: Request, known: readonly string[]): Parameters {
  const parameters = new Parameters(request);
  const unknown = parameters.names().find((name) => !known.includes(name));
  if (unknown === undefined) return parameters;
  const advice = unknown === 'iri' ? 'use PUT to choose the IRI' : `it takes ${known.join(', ')}`;
  throw new HttpError(400, `${request.method} has no parameter "${unknown}" here; ${advice}`);
}

function requiredIri(parameters: Parameters): string {
  const iri = parameters.one('iri');
  if (iri === undefined) throw new HttpError(400, 'name the file by the parameter "iri"');
  return iri;
}
