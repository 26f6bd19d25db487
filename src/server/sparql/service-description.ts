/** What the server says about itself: the service description at `/sparql`, and with the data's VoID at its own address. */
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { RequestHandler } from 'express';
import { writeRdf } from '../../formats/write-rdf.js';
import { chooseGraphSyntax } from '../../host/answers/choose-format.js';
import type { Endpoint } from '../../host/endpoint.js';
import { describeService, ServiceNames } from '../../repository/void/describe-service.js';
import { DESCRIPTION_PREFIXES } from '../../repository/void/vocabulary.js';
import { disconnectSignal } from '../http/cancellation.js';
import { Parameters } from '../http/parameters.js';
import { sendAnswer } from '../http/send-answer.js';
import { FORMAT_PARAMETERS, wantedFormats } from '../http/wanted-formats.js';
import { serviceOf, type ServiceOptions } from './service.js';

/**
 * It has no figures, since some clients fetch it before each query. A request with parameters of the protocol is passed
 * on: it was meant to have a query.
 */
export function sendServiceDescription(endpoint: Endpoint, options: ServiceOptions): RequestHandler {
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

export function sendVoid(endpoint: Endpoint, options: ServiceOptions): RequestHandler {
  return async (request, response) => {
    const accept = wantedFormats(request, new Parameters(request));
    const signal = disconnectSignal(response);
    const answer = await endpoint.voidDescription({ accept, service: serviceOf(request, options) }, signal);
    await sendAnswer(response, answer, signal);
  };
}
