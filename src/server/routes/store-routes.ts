/** The Graph Store Protocol. With no graph named, the target is the whole dataset. */
import { randomUUID } from 'node:crypto';
import type { Request, RequestHandler, Response } from 'express';
import { syntaxByMediaType } from '../../formats/rdf-syntaxes.js';
import type { RdfSource } from '../../formats/read-rdf.js';
import type { Endpoint, GraphSelection, LoadRequest, LoadSummary } from '../../host/endpoint.js';
import { TOKEN_PARAMETER } from '../access/callers.js';
import { type UploadOptions, withUpload } from '../bodies/upload.js';
import { disconnectSignal } from '../http/cancellation.js';
import { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { publicAddress } from '../http/public-address.js';
import type { Routes } from '../http/routes.js';
import { sendAnswer, setWarnings } from '../http/send-answer.js';
import { wantedFormats } from '../http/wanted-formats.js';

const STORE_PATH = '/store';

const SKIP_INVALID = 'skip-invalid';
const WRITE_PARAMETERS = ['base', 'replace', SKIP_INVALID, TOKEN_PARAMETER];

export interface StoreRouteOptions extends UploadOptions {
  readonly publicUrl?: URL;
}

export function storeRoutes(endpoint: Endpoint, options: StoreRouteOptions): Routes {
  const { publicUrl } = options;
  const read: RequestHandler = async (request, response) => {
    const target = targetOf(request, publicUrl);
    const parameters = new Parameters(request);
    const accept = wantedFormats(request, parameters);
    const union = isSet(parameters, 'union');
    const signal = disconnectSignal(response);
    const dump = await endpoint.dump({ ...target, union, accept }, signal);
    if (dump.isEmpty) refuseMissingGraph(target);
    await sendAnswer(response, dump, signal);
  };

  const load = (response: Response, request: LoadRequest & { sources: readonly RdfSource[] }) => {
    if (request.replace && request.sources.every(isNothing)) {
      throw new HttpError(400, 'the body has no RDF; to remove statements, use DELETE');
    }
    const parameters = new Parameters(response.req);
    const reading = { baseIri: parameters.base(), skipInvalid: isSet(parameters, SKIP_INVALID) };
    return endpoint.load({ ...request, ...reading }, disconnectSignal(response));
  };

  const add: RequestHandler = async (request, response) => {
    // Unlike PUT, this can replace several graphs in one commit and leave the others.
    const replace = isSet(new Parameters(request), 'replace');
    const target = replace ? targetToEmpty(request, publicUrl) : targetOf(request, publicUrl);
    // Triples that are sent to the store itself make a new graph (§5.5).
    const isTriples = syntaxByMediaType(request.headers['content-type'] ?? '')?.hasGraphs === false;
    const newName = isWholeDataset(target) && isTriples && !replace ? newGraphName(request, publicUrl) : undefined;
    const graph = newName ?? target.graph;
    const summary = await withUpload(request, options, (sources) =>
      load(response, { ...target, graph, sources, replace }),
    );
    sendSummary(response, summary, summary.isNewGraph && newName);
  };

  const put: RequestHandler = async (request, response) => {
    const target = targetToEmpty(request, publicUrl);
    const summary = await withUpload(request, options, (sources) =>
      load(response, { ...target, sources, replace: isWholeDataset(target) ? 'all' : true }),
    );
    sendSummary(response, summary);
  };

  const remove: RequestHandler = async (request, response) => {
    const target = targetToEmpty(request, publicUrl);
    const { removed } = await endpoint.clear(target, disconnectSignal(response));
    if (removed === 0) refuseMissingGraph(target);
    response.status(204).end();
  };

  const route = { GET: read, POST: add, PUT: put, DELETE: remove };
  return { [STORE_PATH]: route, [`${STORE_PATH}/*`]: route };
}

/** @param newName The name that the server has given to a new graph. */
function sendSummary(response: Response, summary: LoadSummary, newName?: string): void {
  const { read, added, removed, skipped, isNewGraph, warnings } = summary;
  const notice = `the triples are in the new graph <${newName}>; to add to the default graph, POST with ?default`;
  setWarnings(response, newName ? [notice, ...warnings] : warnings);
  if (newName) response.location(newName);
  // The headers have room for only a few of the skipped lines.
  const allWarnings = skipped > 0 ? warnings : undefined;
  response
    .status(isNewGraph ? 201 : 200)
    .json({ read, added, removed, skipped, graph: newName, warnings: allWarnings });
}

function newGraphName(request: Request, publicUrl: URL | undefined): string {
  return `${publicAddress(request, publicUrl).replace(/\/$/, '')}/${randomUUID()}`;
}

/** A URL below the store's is itself the name of a graph. */
function targetOf(request: Request, publicUrl: URL | undefined): GraphSelection {
  const parameters = new Parameters(request);
  const isDirect = request.path.length > `${STORE_PATH}/`.length;
  const graph = parameters.one('graph');
  const defaultGraph = parameters.has('default');
  if ([isDirect, graph !== undefined, defaultGraph].filter(Boolean).length > 1) {
    throw new HttpError(400, 'name the graph in one way: by "graph", by "default" or by the path');
  }
  return { graph: isDirect ? publicAddress(request, publicUrl) : graph, defaultGraph };
}

/** A mistyped `graph` must not stand for the whole dataset. */
function targetToEmpty(request: Request, publicUrl: URL | undefined): GraphSelection {
  const target = targetOf(request, publicUrl);
  const unknown = new Parameters(request).names().find((name) => !WRITE_PARAMETERS.includes(name));
  if (unknown === undefined || !isWholeDataset(target)) return target;
  throw new HttpError(400, `the parameter "${unknown}" is unknown; use "graph" or "default", or none for all graphs`);
}

function isSet(parameters: Parameters, name: string): boolean {
  const value = parameters.one(name) ?? 'false';
  if (!['', 'true', 'false'].includes(value)) throw new HttpError(400, `"${name}" is true or false`);
  return value !== 'false';
}

function isWholeDataset({ graph, defaultGraph }: GraphSelection): boolean {
  return graph === undefined && !defaultGraph;
}

/** An empty document of a declared syntax is an empty graph. Without the syntax, the body has been forgotten. */
function isNothing({ content, mediaType = '' }: RdfSource): boolean {
  return content instanceof Uint8Array && content.length === 0 && !syntaxByMediaType(mediaType);
}

/** A named graph exists while it holds a triple. */
function refuseMissingGraph({ graph }: GraphSelection): void {
  if (graph !== undefined) throw new HttpError(404, `there is no graph <${graph}>`);
}
