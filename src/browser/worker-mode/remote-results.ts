/** The page's side of the results that are more than data. */
import type { DeadlineOptions } from '../../base/deadline.js';
import { UsageError } from '../../base/errors.js';
import { Turns } from '../../base/turns.js';
import type { QueryAnswer } from '../../formats/results/answer.js';
import type { Quad } from '../../rdf/terms.js';
import type { Subscription } from '../../repository/events/subscription.js';
import type { Dump } from '../../repository/reads/dump.js';
import { ItemIterator } from '../../repository/results/item-iterator.js';
import { QueryResult } from '../../repository/results/query-result.js';
import { READ_TWICE } from '../../repository/results/whole-answer.js';
import { closeStream, type Connection } from './connection.js';
import { type SentResult, SERVICE } from './worker-service.js';

const END = { done: true, value: undefined } as const;

export function remoteResult(connection: Connection, sent: SentResult, { signal }: DeadlineOptions): QueryResult {
  const { answer, prefixes, warnings, parts } = sent;
  if (!parts) return new QueryResult(answer as QueryAnswer, prefixes, warnings, () => Promise.resolve());

  async function* batchesIn(all: NonNullable<typeof parts>) {
    for await (const part of all) {
      warnings.push(...part.warnings.slice(warnings.length));
      if (part.batch) yield part.batch;
    }
  }
  const batches = connection.leased(batchesIn(parts), () => closeStream(parts));
  return new QueryResult({ ...answer, batches } as QueryAnswer, prefixes, warnings, () => batches.close(), { signal });
}

export function remoteDump(connection: Connection, { id, ...facts }: { id: number } & Dump): Dump {
  let isTaken = false;
  const close = () => Promise.resolve(connection.tell(SERVICE, 'closeDump', id));

  async function* read<Item>(method: string, ...args: unknown[]): AsyncGenerator<Item> {
    if (isTaken) throw new UsageError(READ_TWICE);
    isTaken = true;
    try {
      yield* await connection.call<AsyncIterable<Item>>(id, method, ...args);
    } finally {
      await close();
    }
  }
  return {
    ...facts,
    quads: () => new ItemIterator(read<Quad[]>('quads')),
    write: (...args: unknown[]) => read<never>('write', ...args),
    close: () => {
      isTaken = true;
      return close();
    },
  };
}

export function remoteSubscription<Event>(
  connection: Connection,
  { version, events }: { version: number; events: AsyncIterableIterator<Event> },
  { signal }: DeadlineOptions = {},
): Subscription<Event> {
  const reads = new Turns();
  let isOver = false;
  const isStopped = () => isOver || signal?.aborted === true;

  async function read(): Promise<IteratorResult<Event>> {
    try {
      const item = isStopped() ? END : await events.next();
      isOver ||= item.done === true;
      return isStopped() ? END : item;
    } catch (error) {
      const isExpected = isStopped() || connection.isClosed;
      isOver = true;
      if (isExpected) return END;
      throw error;
    }
  }
  const subscription: Subscription<Event> = {
    version,
    [Symbol.asyncIterator]: () => subscription,
    next: () => reads.take(read),
    return: () => subscription.close().then(() => END),
    async close() {
      isOver = true;
      await events.return?.();
    },
  };
  return subscription;
}
