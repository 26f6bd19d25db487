import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { RequestHandler } from 'express';
import { type Limits, pastLimit, resolveLimits } from '../base/limits.js';
import type { Access } from './access/access.js';
import { cors } from './access/cors.js';
import { BodyMemory } from './bodies/body-memory.js';
import { EventStreams } from './events/event-streams.js';
import { breakOff } from './http/break-off.js';
import { OpenRequests } from './http/open-requests.js';
import { beginServing, servingOf } from './http/serving.js';
import { type EndedRequest, isSlow, logRequest, type RequestLogOptions } from './monitoring/request-log.js';
import { notesOf, REQUEST_ID_HEADER } from './monitoring/request-notes.js';

export interface SiteOptions extends RequestLogOptions {
  /** The origins whose pages may read, or `*`. */
  readonly cors?: readonly string[];
  readonly limits?: Partial<Limits>;
}

/** What all the repositories of one server share. */
export class Site {
  readonly limits: Limits;
  readonly requests = new OpenRequests();
  readonly eventStreams = new EventStreams();
  /** Stands before every route. */
  readonly entrance: RequestHandler;

  constructor(
    readonly access: Access,
    options: SiteOptions,
  ) {
    const limits = (this.limits = resolveLimits(options.limits));
    const bodyMemory = new BodyMemory(limits.bodyMemory, access);
    const allowOrigins = options.cors?.length ? cors(options.cors) : undefined;
    const onEnd = (ended: EndedRequest) => {
      const request = ended.response.req;
      bodyMemory.release(request);
      servingOf(request).metrics?.count(ended, isSlow(ended, options));
      logRequest(ended, options);
    };
    this.entrance = (request, response, next) => {
      beginServing(request, { limits, bodyMemory, mountPath: request.baseUrl, metrics: undefined });
      this.requests.add(request, response.setHeader(REQUEST_ID_HEADER, randomUUID()), onEnd);
      dropIfStalled(request, response, limits);
      // Answers and errors quote what users wrote, which a browser must not take for a page.
      response.setHeader('X-Content-Type-Options', 'nosniff');
      // Before the guards, so that a page can read a refusal too.
      return allowOrigins ? allowOrigins(request, response, next) : next();
    };
  }
}

/** A connection is also silent while we work on its answer, and that is not the client's fault. */
function dropIfStalled(request: IncomingMessage, response: ServerResponse, limits: Limits): void {
  response.setTimeout(limits.stallTime, () => {
    if (request.complete && response.writableLength === 0) return;
    notesOf(response).problem ??= pastLimit('the client has stalled', 'stallTime', limits);
    breakOff(response);
  });
}
