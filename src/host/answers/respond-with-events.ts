import { UsageError } from '../../base/errors.js';
import { DEFAULT_GRAPH } from '../../rdf/terms.js';
import type { EventOptions, ObserveQueryOptions } from '../../repository/events/events.js';
import type { Subscription } from '../../repository/events/subscription.js';
import type { Repository } from '../../repository/repository.js';
import type { EventMessage, EventsResponse, PatternRequest } from '../endpoint.js';
import { readWrittenTerm } from '../written-terms.js';
import { answerMessage, nodeMessage, quadMessage } from './event-messages.js';

export async function respondWithAnswers(
  repository: Repository,
  text: string,
  options: ObserveQueryOptions,
): Promise<EventsResponse> {
  return responseOf(await repository.observeQuery(text, options), answerMessage);
}

export async function respondWithQuads(
  repository: Repository,
  request: PatternRequest,
  options: EventOptions,
): Promise<EventsResponse> {
  const prefixes = await repository.prefixes();
  const termOf = (name: Exclude<keyof PatternRequest, 'defaultGraph'>) => {
    const text = request[name];
    const term = text === undefined ? undefined : readWrittenTerm(text, prefixes, `the ${name}`);
    if (term?.termType === 'Literal' && name !== 'object') throw new UsageError(`the ${name} cannot be a literal`);
    return term;
  };
  if (request.defaultGraph && request.graph !== undefined) {
    throw new UsageError('choose a named graph or the default graph, not both');
  }
  const graph = request.defaultGraph ? DEFAULT_GRAPH : termOf('graph');
  const node = termOf('node');
  if (node) return responseOf(await repository.observeNode(node, { ...options, graph }), nodeMessage);
  const pattern = { subject: termOf('subject'), predicate: termOf('predicate'), object: termOf('object'), graph };
  return responseOf(await repository.subscribe(pattern, options), quadMessage);
}

/** Not a generator, which could not be closed while it waits. */
function responseOf<Event>(
  subscription: Subscription<Event>,
  toMessage: (event: Event) => EventMessage,
): EventsResponse {
  const messages: EventsResponse['messages'] = {
    isMostlyWaiting: true,
    [Symbol.asyncIterator]: () => ({
      async next() {
        const item = await subscription.next();
        return item.done ? item : { value: toMessage(item.value) };
      },
      async return() {
        await subscription.close();
        return { done: true, value: undefined };
      },
    }),
  };
  return { version: subscription.version, messages };
}
