import { CancelledError } from '../../base/errors.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import { serverBusy } from '../http/problems.js';

/** The open event streams of a server. They never end by themselves, so they are counted apart from its queues. */
export class EventStreams {
  readonly #callersByStream = new Map<AbortController, unknown>();
  #isClosed = false;

  /**
   * The stream has its place until the controller is aborted.
   * @param caller The same value for all the streams of one caller.
   */
  admit(caller: unknown, limits: Limits): AbortController {
    if (this.#isClosed) throw shuttingDown();
    const callers = [...this.#callersByStream.values()];
    if (callers.length >= limits.eventStreams) {
      throw serverBusy(pastLimit('too many event streams are open', 'eventStreams', limits));
    }
    if (callers.filter((other) => other === caller).length >= limits.callerEventStreams) {
      throw serverBusy(pastLimit('this caller has too many event streams open', 'callerEventStreams', limits));
    }
    const stopper = new AbortController();
    this.#callersByStream.set(stopper, caller);
    stopper.signal.addEventListener('abort', () => this.#callersByStream.delete(stopper));
    return stopper;
  }

  close(): void {
    this.#isClosed = true;
    for (const stopper of this.#callersByStream.keys()) stopper.abort(shuttingDown());
  }
}

function shuttingDown(): CancelledError {
  return new CancelledError('the server is shutting down');
}
