/** The service that a request has come to, after which its descriptions are named. */
import type { Request } from 'express';
import type { Service } from '../../repository/void/describe-service.js';
import { HttpError } from '../http/problems.js';
import { publicRoot } from '../http/public-address.js';
import { servingOf } from '../http/serving.js';

export interface ServiceOptions {
  readonly publicUrl?: URL;
  /** The hosts that `SERVICE` may call. */
  readonly allowRemote?: readonly string[];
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

export function serviceOf(request: Request, { publicUrl, allowRemote = [] }: ServiceOptions): Service {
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
