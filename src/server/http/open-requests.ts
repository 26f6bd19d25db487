import type { ServerResponse } from 'node:http';
import type { Request, Response } from 'express';
import type { EndedRequest } from '../monitoring/request-log.js';
import { notesOf } from '../monitoring/request-notes.js';
import { breakOff } from './break-off.js';
import { cancelRequest } from './cancellation.js';

const CANCEL_MILLISECONDS = 1000;

/** Follows requests to the end of their answers. */
export class OpenRequests {
  readonly responses = new Set<Response>();
  readonly #onIdle = new Set<() => void>();

  add({ originalUrl: url, socket }: Request, response: Response, onEnd: (request: EndedRequest) => void): void {
    const start = performance.now();
    const client = socket.remoteAddress;
    const end = () => {
      if (!this.responses.delete(response)) return;
      const status = response.writableEnded || notesOf(response).isEndless ? response.statusCode : 'broken';
      if (status === 'broken') notesOf(response).problem ??= 'the client has left';
      onEnd({ response, url, client, status, milliseconds: performance.now() - start });
      if (this.responses.size === 0) for (const resolve of this.#onIdle) resolve();
    };
    this.responses.add(response.on('close', end));
    if (socket.destroyed) end();
    else if (!response.socket) endWithConnection(response, end);
  }

  /** Resolves when none is left, or after this time. */
  async idle(mostMilliseconds: number): Promise<void> {
    if (this.responses.size === 0) return;
    await new Promise<void>((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        this.#onIdle.delete(finish);
        resolve();
      };
      const timer = setTimeout(finish, mostMilliseconds);
      this.#onIdle.add(finish);
    });
  }

  /** They are given the time to answer, so that a writer learns whether its write was committed. */
  async cancel(reason: string): Promise<void> {
    for (const response of this.responses) cancelRequest(response, reason);
    await this.idle(CANCEL_MILLISECONDS);
    this.responses.forEach(breakOff);
  }
}

/** A pipelined response that still waits for its turn is not told when the connection ends. */
function endWithConnection(response: ServerResponse, end: () => void): void {
  const { socket } = response.req;
  socket.setMaxListeners(0).once('close', end);
  response.once('socket', () => socket.off('close', end));
}
