import { CancelledError } from '../../rdf/errors.js';
import { type Limits, pastLimit } from '../../rdf/limits.js';
import { serverBusy } from '../problems.js';

/** The open event streams of a server. They never end by themselves, so they are counted apart from its queues. */
export class EventStreams {
  readonly #open = new Set<AbortController>();
  #isClosed = false;

  /** The stream has its place until the controller is aborted. */
  admit(limits: Limits): AbortController {
    if (this.#isClosed) throw shuttingDown();
    if (this.#open.size >= limits.eventStreams) {
      throw serverBusy(pastLimit('too many event streams are open', 'eventStreams', limits));
    }
    const stopper = new AbortController();
    this.#open.add(stopper);
    stopper.signal.addEventListener('abort', () => this.#open.delete(stopper));
    return stopper;
  }

  close(): void {
    this.#isClosed = true;
    for (const stopper of this.#open) stopper.abort(shuttingDown());
  }
}

function shuttingDown(): CancelledError {
  return new CancelledError('the server is shutting down');
}
