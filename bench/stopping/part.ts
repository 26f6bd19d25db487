/**
 * How soon heavy requests stop. A timeout or a disconnect takes effect when the work next looks at its signal, so the
 * longest time between two looks is the worst case over every moment of a run, which no sample of moments would find.
 */
import { MemoryError, QueryError, type QueryResult, Repository, TimeoutError } from '../../dist/index.js';
import { isGraphAnswer, writeJson, writeRdf } from '../../dist/internals.js';
import type { Part } from '../harness/part.js';
import { HEAVY_REQUESTS, type HeavyRequest, nodesInTurtle } from './heavy-requests.js';

const NODES = 100_000;
const TIMEOUT_MILLISECONDS = 4000;

class WatchedSignal {
  longestWait = 0;
  #lastLook = performance.now();

  get aborted(): boolean {
    this.look();
    return false;
  }

  look(): void {
    const now = performance.now();
    this.longestWait = Math.max(this.longestWait, now - this.#lastLook);
    this.#lastLook = now;
  }
}

async function send(repository: Repository, kind: HeavyRequest['kind'], text: string, signal: WatchedSignal) {
  const options = { signal, timeoutMs: TIMEOUT_MILLISECONDS };
  if (kind === 'update') await repository.update(text, options);
  else if (kind !== 'query') await repository.load({ content: text, syntax: kind }, options);
  else await drain(written(await repository.query(text, options)));
}

function written({ answer }: QueryResult): AsyncIterable<unknown> {
  return isGraphAnswer(answer) ? writeRdf(answer.batches, 'nt') : writeJson(answer);
}

async function drain(chunks: AsyncIterable<unknown>): Promise<void> {
  const iterator = chunks[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}

function endBy(error: unknown): string {
  if (error instanceof TimeoutError) return 'the time limit';
  if (error instanceof MemoryError) return 'the memory limit';
  // A fault with a place would be one of the request's text, which then has measured nothing.
  if (error instanceof QueryError && error.place?.line === undefined) return 'a limit of its own';
  throw error;
}

async function measure(repository: Repository, { name, kind, text }: HeavyRequest) {
  const content = text();
  const signal = new WatchedSignal();
  let end = 'its end';
  try {
    await send(repository, kind, content, signal);
  } catch (error) {
    end = endBy(error);
    // Clearing up counts too. The commit of a write that succeeds does not, since it cannot be taken back.
    signal.look();
  }
  return { name, end, wait: signal.longestWait };
}

export const stoppingPart: Part = async (context) => {
  const repository = await Repository.open({ location: context.scratchFolder() });
  await repository.load({ content: nodesInTurtle(NODES), syntax: 'ttl' });
  const results = [];
  for (const request of HEAVY_REQUESTS.filter(({ name }) => context.only?.test(name) ?? true)) {
    const result = await measure(repository, request);
    context.log(`${result.name}: ${Math.round(result.wait)} ms`);
    results.push(result);
  }
  await repository.close();
  const longest = Math.max(...results.map(({ wait }) => wait));
  return {
    figures: [{ name: 'Longest wait for a heavy request to stop', value: longest, unit: 'ms', atMost: 200 }],
    tables: [
      {
        caption: `The longest that a request would take to stop, at any moment of its first ${TIMEOUT_MILLISECONDS / 1000} s.`,
        columns: ['Request', 'ms', 'Ran until'],
        rows: results.map(({ name, wait, end }) => [name, wait, end]),
      },
    ],
  };
};
