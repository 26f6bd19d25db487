import type { Port } from '../../channel/outbox.js';

/** A worker as its page sees it, or a worker's own global scope. */
export function portOf(target: Pick<Worker, 'postMessage' | 'addEventListener'>): Port {
  return {
    postMessage: (messages, buffers) => target.postMessage(messages, buffers),
    on: (_event, receive) => target.addEventListener('message', ({ data }) => receive(data)),
  };
}
