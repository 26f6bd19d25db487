import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { EndedRequest } from './monitoring/request-log.js';
import { notesOf, REQUEST_ID_HEADER } from './monitoring/request-notes.js';

/** Follows each request from its headers to the end of its answer, and gives it an id. */
export class OpenRequests {
  readonly responses = new Set<ServerResponse>();
  #onIdle: (() => void) | undefined;

  constructor(private readonly onEnd: (request: EndedRequest) => void) {}

  add({ url = '', socket }: IncomingMessage, response: ServerResponse): void {
    const start = performance.now();
    const client = socket.remoteAddress;
    const end = () => {
      if (!this.responses.delete(response)) return;
      const status = response.writableEnded ? response.statusCode : 'broken';
      if (status === 'broken') notesOf(response).problem ??= 'the client has left';
      this.onEnd({ response, url, client, status, milliseconds: performance.now() - start });
      if (this.responses.size === 0) this.#onIdle?.();
    };
    this.responses.add(response.setHeader(REQUEST_ID_HEADER, randomUUID()).on('close', end));

    // A pipelined response that still waits for its turn is not told when the connection ends.
    if (response.socket) return;
    socket.setMaxListeners(0).once('close', end);
    response.once('socket', () => socket.off('close', end));
  }

  /** Resolves when none is left, or after this time. For one caller at a time. */
  async idle(mostMilliseconds: number): Promise<void> {
    if (this.responses.size === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      timer = setTimeout(resolve, mostMilliseconds);
    });
    clearTimeout(timer);
  }
}
