import { abortedWhen, Deadline } from '../../base/deadline.js';
import { CancelledError, StorageError } from '../../base/errors.js';
import type { Store } from '../../store/store.js';
import type { QueryOptions } from '../reads/query.js';
import { bindingsOf } from '../requests/parameters.js';
import { Backlog } from './backlog.js';
import { Commits } from './commits.js';
import type { ChangePattern } from './matching-changes.js';
import { lookAtNode, type NodeEvent } from './node-observation.js';
import { observe } from './observe.js';
import { type QuadEvent, quadEvents } from './quad-events.js';
import { type AnswerEvent, ObservedQuery, type QueryParts } from './query-observation.js';
import { OpenSubscription, type Subscription } from './subscription.js';

/** How long closing waits for readers to take the events of the last commits. */
const MILLISECONDS_TO_DRAIN = 1000;
const MILLISECONDS_PER_POLL = 50;
/** Each poll is a round trip, from every thread of every server that has a listener. */
const MILLISECONDS_PER_REMOTE_POLL = 250;

export interface EventOptions {
  /** Aborting it ends the events, with no error. */
  readonly signal?: Pick<AbortSignal, 'aborted'> & Partial<EventTarget>;
}

/** `timeoutMs` holds for each run. */
export interface ObserveQueryOptions extends Omit<QueryOptions, 'signal' | 'measure'>, EventOptions {}

/** The subscriptions of one repository. They compare versions of the store, so a commit only has to wake them. */
export class Events {
  readonly #commits: Commits;
  readonly #open = new Set<OpenSubscription<unknown>>();
  #isStopped = false;

  constructor(
    store: Store,
    private readonly parts: QueryParts & { readonly hasOtherWriters: boolean; readonly isRemote?: boolean },
  ) {
    const pause = parts.isRemote ? MILLISECONDS_PER_REMOTE_POLL : MILLISECONDS_PER_POLL;
    this.#commits = new Commits(store, parts.hasOtherWriters ? pause : undefined);
  }

  wake(): void {
    void this.#commits.wake();
  }

  subscribe(pattern: ChangePattern, options: EventOptions): Promise<Subscription<QuadEvent>> {
    return this.#start(options, (backlog, signal) => quadEvents(pattern, backlog, new Deadline({ signal })));
  }

  async observeNode(node: ChangePattern, options: EventOptions): Promise<Subscription<NodeEvent>> {
    const { limits } = this.parts.reader.models;
    const subscription = await this.#start(options, (backlog, signal) =>
      observe((at) => lookAtNode(node, at, { deadline: new Deadline({ signal }), limits }), backlog),
    );
    return subscription.prepareFirst();
  }

  async observeQuery(text: string, options: ObserveQueryOptions): Promise<Subscription<AnswerEvent>> {
    // They may be given as an iterator, and every run needs them.
    const bindings = bindingsOf(options.bindings);
    const subscription = await this.#start(options, (backlog, signal) => {
      const query = new ObservedQuery(text, { ...options, bindings, signal }, this.parts);
      return observe((at) => query.look(at), backlog);
    });
    return subscription.prepareFirst();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#commits.stop();
    const closeAll = () => Promise.all(Array.from(this.#open, (subscription) => subscription.close()));
    const timer = setTimeout(() => void closeAll(), MILLISECONDS_TO_DRAIN);
    await Promise.all(Array.from(this.#open, (subscription) => subscription.drain()));
    clearTimeout(timer);
    await closeAll();
  }

  async #start<Event>(
    { signal }: EventOptions,
    eventsOf: (backlog: Backlog, signal: Pick<AbortSignal, 'aborted'>) => AsyncIterator<Event>,
  ): Promise<OpenSubscription<Event>> {
    const backlog = new Backlog(this.parts.reader.models.limits.stallTime);
    await this.#commits.listen(backlog);
    const stopper = new AbortController();
    // A signal from another thread has no event, and shows even while this one is busy.
    const either = abortedWhen(() => stopper.signal.aborted || signal?.aborted === true);
    const subscription = new OpenSubscription(eventsOf(backlog, either), backlog, stopper);
    const stop = () => stopper.abort();
    this.#open.add(subscription);
    signal?.addEventListener?.('abort', stop);
    stopper.signal.addEventListener('abort', () => {
      signal?.removeEventListener?.('abort', stop);
      this.#open.delete(subscription);
      this.#commits.forget(backlog);
      backlog.close();
    });
    if (!this.#isStopped && !signal?.aborted) return subscription;
    stop();
    throw this.#isStopped ? new StorageError('the store is closed') : new CancelledError('the request was cancelled');
  }
}
