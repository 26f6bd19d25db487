import { once } from 'node:events';
import type { Socket } from 'node:net';
import type { Response } from 'express';
import type { QueryResponse } from '../host/endpoint.js';
import { CancelledError } from '../rdf/errors.js';
import { encodeWarnings, WARNING_HEADER } from './warning-header.js';

const CLIENT_LEFT = new CancelledError('the client has left');
const signalsByConnection = new WeakMap<Socket, AbortSignal>();

/** Aborts when the client leaves. A signal is costly to make, so the requests of one connection share theirs. */
export function disconnectSignal(response: Response): AbortSignal {
  const { socket } = response.req;
  if (socket.destroyed) return AbortSignal.abort();
  const known = signalsByConnection.get(socket);
  if (known) return known;
  const controller = new AbortController();
  socket.once('close', () => controller.abort(CLIENT_LEFT));
  signalsByConnection.set(socket, controller.signal);
  return controller.signal;
}

export function setWarnings(response: Response, warnings: readonly string[]): void {
  if (warnings.length > 0) response.setHeader(WARNING_HEADER, encodeWarnings(warnings));
}

/** Sends no faster than the client reads. Warnings that arise after the first part go in trailers. */
export async function sendAnswer(response: Response, answer: QueryResponse, signal: AbortSignal): Promise<void> {
  const { mediaType, first, rest } = answer;
  response.vary('Accept').setHeader('Content-Type', mediaType);
  setWarnings(response, first.warnings);
  if (!rest) return void response.setHeader('Content-Length', first.bytes.length).end(first.bytes);

  response.write(first.bytes);
  const lateWarnings: string[] = [];
  for await (const { bytes, warnings } of rest) {
    if (response.req.method === 'HEAD') break;
    lateWarnings.push(...warnings);
    if (!response.write(bytes)) await drained(response, signal);
  }
  response.addTrailers(encodeWarnings(lateWarnings).map((value): [string, string] => [WARNING_HEADER, value]));
  response.end();
}

async function drained(response: Response, signal: AbortSignal): Promise<void> {
  try {
    await once(response, 'drain', { signal });
  } catch (cause) {
    throw new CancelledError('the client has left', { cause });
  }
}
