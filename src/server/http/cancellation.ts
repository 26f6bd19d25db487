/** The signal that stops the work for a request. */
import { once } from 'node:events';
import type { Socket } from 'node:net';
import type { Response } from 'express';
import { CancelledError } from '../../base/errors.js';

const CLIENT_LEFT = new CancelledError('the client has left');

export interface CancellableRequest {
  readonly controller: AbortController;
  response: Response;
}

const requestsByConnection = new WeakMap<Socket, Set<CancellableRequest>>();
const requestsBySignal = new WeakMap<object, CancellableRequest>();

/** Aborts when the client leaves, or the request is cancelled. A signal is costly to make, so it passes on to the connection's next request. */
export function disconnectSignal(response: Response): AbortSignal {
  const { socket } = response.req;
  if (socket.destroyed) return AbortSignal.abort(CLIENT_LEFT);
  const requests = requestsOn(socket);
  for (const request of requests) {
    const { signal } = request.controller;
    if (request.response === response) return signal;
    if (signal.aborted) requests.delete(request);
  }
  for (const request of requests) {
    if (!request.response.writableEnded) continue;
    request.response = response;
    return request.controller.signal;
  }
  const request = { controller: new AbortController(), response };
  requests.add(request);
  requestsBySignal.set(request.controller.signal, request);
  return request.controller.signal;
}

/** The request that a `disconnectSignal` now belongs to. */
export function requestOf(signal: object): CancellableRequest | undefined {
  return requestsBySignal.get(signal);
}

/** Whatever follows its `disconnectSignal`, now or later, stops with this reason. */
export function cancelRequest(response: Response, reason: string): void {
  if (!response.writableEnded) requestOf(disconnectSignal(response))?.controller.abort(new CancelledError(reason));
}

/** There are several only if the client pipelines them. */
function requestsOn(socket: Socket): Set<CancellableRequest> {
  const known = requestsByConnection.get(socket);
  if (known) return known;
  const requests = new Set<CancellableRequest>();
  socket.once('close', () => requests.forEach(({ controller }) => controller.abort(CLIENT_LEFT)));
  requestsByConnection.set(socket, requests);
  return requests;
}

/** Waits for the client to read on. */
export async function drained(response: Response, signal: AbortSignal): Promise<void> {
  try {
    await once(response, 'drain', { signal });
  } catch (cause) {
    throw signal.reason instanceof CancelledError ? signal.reason : new CancelledError(CLIENT_LEFT.message, { cause });
  }
}
