/** `GET /events`: server-sent events (HTML Living Standard §9.2). */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { RequestHandler, Response } from 'express';
import type { Endpoint, EventMessage, EventsResponse } from '../../host/endpoint.js';
import type { Access } from '../access/access.js';
import { disconnectSignal } from '../http/cancellation.js';
import { Parameters } from '../http/parameters.js';
import { reportProblemBy } from '../http/problems.js';
import { limitsOf } from '../http/serving.js';
import { notesOf } from '../monitoring/request-notes.js';
import { serviceFinder, type ServiceOptions } from '../sparql/service.js';
import { languagesFor } from '../sparql/sparql-calls.js';
import type { EventStreams } from './event-streams.js';
import { readEventsRequest } from './read-events-request.js';

const HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // These keep proxies and compressing middleware from holding events back.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
  // Otherwise the idle connection would outlast a stream that a shutdown ends.
  Connection: 'close',
};
const HEARTBEAT = ':\n\n';

export function streamEvents(
  endpoint: Endpoint,
  access: Access,
  eventStreams: EventStreams,
  options: ServiceOptions,
): RequestHandler {
  const serviceOf = serviceFinder(options);
  // A store that was restored or made anew counts the same versions again, so ids hold only while this one is open.
  const epoch = randomUUID().slice(0, 8);
  const idOf = (version: number) => `${epoch}-${version}`;

  return async (request, response) => {
    const wanted = readEventsRequest(new Parameters(request));
    const { query } = wanted;
    const asked = query && {
      query: { ...query, service: serviceOf(request), languages: languagesFor(query, response) },
    };
    const clientLeft = disconnectSignal(response);
    clientLeft.throwIfAborted();
    const stopper = eventStreams.admit(access.callers.keyOf(request), limitsOf(request));
    clientLeft.addEventListener('abort', () => stopper.abort(clientLeft.reason), { signal: stopper.signal });
    try {
      const events = await endpoint.events(asked ?? wanted, stopper.signal);
      const lastId = request.get('Last-Event-ID');
      const hasMissed = Boolean(lastId) && lastId !== idOf(events.version);
      const startsWithState = query !== undefined || wanted.pattern.node !== undefined;
      const opening = startsWithState ? undefined : openingMessage(events.version, hasMissed);
      await sendEvents(response, events, { opening, idOf, access, signal: stopper.signal });
    } finally {
      stopper.abort();
    }
  };
}

function openingMessage(version: number, hasMissed: boolean): EventMessage {
  return { type: hasMissed ? 'reset' : 'ready', reached: version, json: JSON.stringify({ version }) };
}

interface Sending {
  readonly opening: EventMessage | undefined;
  readonly idOf: (version: number) => string;
  readonly access: Access;
  readonly signal: AbortSignal;
}

/** Asks for a message only once the client has taken the one before. */
async function sendEvents(response: Response, events: EventsResponse, sending: Sending): Promise<void> {
  const { opening, idOf, access, signal } = sending;
  const { req: request } = response;
  const messages = events.messages[Symbol.asyncIterator]();
  const textOf = ({ type, reached, json }: EventMessage) =>
    `event: ${type}\n${reached === undefined ? '' : `id: ${idOf(reached)}\n`}data: ${json}\n\n`;
  const send = async (text: string) => {
    if (!(await access.stillHolds(request, 'read'))) access.checkRole(request, 'read');
    signal.throwIfAborted();
    if (!response.write(text)) await once(response, 'drain', { signal });
  };
  // Closing them ends the wait for the next one.
  const close = () => void messages.return?.().catch(() => undefined);
  if (signal.aborted) close();
  else signal.addEventListener('abort', close);

  response.writeHead(200, HEADERS);
  notesOf(response).isEndless = true;
  reportProblemBy(response, (problem) => response.end(textOf({ type: 'problem', json: JSON.stringify(problem) })));
  try {
    if (opening) await send(textOf(opening));
    while (request.method !== 'HEAD') {
      const item = await withHeartbeats(messages.next(), limitsOf(request).eventHeartbeat, () => send(HEARTBEAT));
      if (item.done) break;
      await send(textOf(item.value));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  // A client that has stopped reading would never take the end.
  if (signal.aborted && response.writableNeedDrain) response.destroy();
  else response.end();
}

/** Not `Promise.race`, which would keep something for each beat until `awaited` settles. */
async function withHeartbeats<Value>(
  awaited: Promise<Value>,
  milliseconds: number,
  beat: () => Promise<void>,
): Promise<Value> {
  const wait = { isOver: false, resume: () => {} };
  const end = () => {
    wait.isOver = true;
    wait.resume();
  };
  awaited.then(end, end);
  for (;;) {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resume) => {
      wait.resume = resume;
      if (wait.isOver) resume();
      else timer = setTimeout(resume, milliseconds);
    });
    clearTimeout(timer);
    if (wait.isOver) return awaited;
    await beat();
  }
}
