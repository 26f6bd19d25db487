/** What the server says about itself: the service description at `/sparql`, and with the data's VoID at its own address. */
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { Request, RequestHandler } from 'express';
import { writeRdf } from '../../formats/write-rdf.js';
import { chooseGraphSyntax } from '../../host/answers/choose-format.js';
import type { Endpoint } from '../../host/endpoint.js';
import { describeService, type Service, ServiceNames } from '../../repository/void/describe-service.js';
import { DESCRIPTION_PREFIXES } from '../../repository/void/vocabulary.js';
import { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { publicRoot } from '../http/public-address.js';
import { disconnectSignal, sendAnswer } from '../http/responses.js';
import { servingOf } from '../http/serving.js';
import { FORMAT_PARAMETERS, wantedFormats } from '../http/wanted-formats.js';

export interface ServiceOptions {
  readonly publicUrl?: URL;
  /** The hosts that `SERVICE` may call. */
  readonly allowRemote?: readonly string[];
}

/**
 * It has no figures, since some clients fetch it before each query. A request with parameters of the protocol is passed
 * on: it was meant to have a query.
 */
export function serviceDescriptionRoute(endpoint: Endpoint, options: ServiceOptions): RequestHandler {
  return async (request, response, next) => {
    const parameters = new Parameters(request);
    if (parameters.names().some((name) => !FORMAT_PARAMETERS.includes(name))) return next();

    const { format, mediaType } = chooseGraphSyntax(wantedFormats(request, parameters));
    const names = new ServiceNames(serviceOf(request, options));
    const description = describeService(names, (await endpoint.settings()).unionDefaultGraph);
    const document = await text(writeRdf(Readable.from([description]), format, { prefixes: DESCRIPTION_PREFIXES }));
    response.vary('Accept').type(mediaType).send(document);
  };
}

export function voidRoute(endpoint: Endpoint, options: ServiceOptions): RequestHandler {
  return async (request, response) => {
    const accept = wantedFormats(request, new Parameters(request));
    const signal = disconnectSignal(response);
    const answer = await endpoint.voidDescription({ accept, service: serviceOf(request, options) }, signal);
    await sendAnswer(response, answer, signal);
  };
}

/** Remembers the last answer, since parsing a URL would add to the time of a small query. */
export function serviceFinder(options: ServiceOptions): (request: Request) => Service | undefined {
  let last: { readonly host?: string; readonly mountPath: string; readonly service?: Service } | undefined;
  return (request) => {
    const { host } = request.headers;
    const { mountPath } = servingOf(request);
    if (!last || last.host !== host || host === undefined || last.mountPath !== mountPath) {
      last = { host, mountPath, service: serviceIfKnown(request, options) };
    }
    return last.service;
  };
}

function serviceOf(request: Request, { publicUrl, allowRemote = [] }: ServiceOptions): Service {
  return { root: publicRoot(request, publicUrl), isFederated: allowRemote.length > 0 };
}

/** A query can do without an address. */
function serviceIfKnown(request: Request, options: ServiceOptions): Service | undefined {
  try {
    return serviceOf(request, options);
  } catch (error) {
    if (error instanceof HttpError) return undefined;
    throw error;
  }
}
