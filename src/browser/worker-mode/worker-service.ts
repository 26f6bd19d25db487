/** The worker's side. Whatever is more than data is taken apart here, and put together again in the page. */
import type * as RdfJs from '@rdfjs/types';
import { TransactionError, UsageError } from '../../base/errors.js';
import type { QueryAnswer } from '../../formats/results/answer.js';
import type { Model } from '../../model/model.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { OpenSubscription } from '../../repository/events/subscription.js';
import { inBatches } from '../../repository/quads/change-quads.js';
import type { QuadStream } from '../../repository/quads/quad-stream.js';
import { type Dump, OpenDump } from '../../repository/reads/dump.js';
import { QueryResult } from '../../repository/results/query-result.js';
import type { TransactionOptions } from '../../repository/transactions/transactions.js';
import { Repository, type RepositoryOptions } from '../repository.js';
import { mapStream } from './map-stream.js';

/** The ids of the objects that are always there. Dumps and transactions get higher ones. */
export const [SERVICE, REPOSITORY, MODEL_TOOLS] = [0, 1, 2];

export interface SentResult {
  /** Without its batches. */
  readonly answer: Partial<QueryAnswer>;
  readonly prefixes: Prefixes;
  readonly warnings: string[];
  /** Each with all warnings so far. The last has only those. */
  readonly parts?: AsyncIterable<{ readonly batch?: unknown; readonly warnings: readonly string[] }>;
}

/** The parts of a model that are data. */
export type ModelSummary = Pick<Model, 'source' | 'settings' | 'prefixes' | 'warnings'>;

export class WorkerService {
  readonly #targets = new Map<number, object>([[SERVICE, this]]);
  readonly #endings = new Map<number, (isKept: boolean) => Promise<void>>();
  #lastId = MODEL_TOOLS;

  constructor(private readonly ownOptions: RepositoryOptions) {}

  async call(target: number, method: string, args: unknown[]): Promise<unknown> {
    const methods = this.#targets.get(target) as Record<string, (...args: unknown[]) => unknown> | undefined;
    if (!methods) throw new TransactionError('the transaction has ended');
    const result = await methods[method](...args);
    if (result instanceof QueryResult) return sentResult(result);
    if (result instanceof OpenSubscription) return { version: result.version, events: result };
    if (result instanceof OpenDump) {
      return { id: this.#keep(result), isEmpty: result.isEmpty, hasNamedGraphs: result.hasNamedGraphs };
    }
    if (method === 'match' || method === 'quads') return inBatches(result as QuadStream);
    if (method === 'getFile') return result && { ...result, close: undefined };
    if (method === 'model' || method === 'setModel') return summaryOf(result as Model);
    return result;
  }

  async open(options: RepositoryOptions): Promise<void> {
    if (this.#targets.has(REPOSITORY)) throw new UsageError('this worker has a repository already');
    const repository = await Repository.open({ ...this.ownOptions, ...options });
    this.#targets.set(REPOSITORY, repository).set(MODEL_TOOLS, repository.modelTools);
  }

  /** `add` or `delete`, with quads that come in batches. */
  changeInBatches(target: number, method: string, batches: AsyncIterable<RdfJs.Quad[]>, options: object) {
    async function* quads() {
      for await (const batch of batches) yield* batch;
    }
    return this.call(target, method, [quads(), options]);
  }

  /** Gives the id of a transaction, once it has its turn. It lasts until `end`. */
  begin(options: TransactionOptions): Promise<number> {
    const repository = this.#targets.get(REPOSITORY) as Repository;
    return new Promise((started, fail) => {
      const outcome: Promise<void> = repository.transaction(async (transaction) => {
        const id = this.#keep(transaction);
        const isKept = await new Promise<boolean>((decide) => {
          this.#endings.set(id, (isKept) => {
            decide(isKept);
            return outcome;
          });
          started(id);
        });
        if (!isKept) transaction.rollback();
      }, options);
      outcome.catch(fail);
    });
  }

  async end(id: number, isKept: boolean): Promise<void> {
    const ending = this.#endings.get(id);
    this.#endings.delete(id);
    this.#targets.delete(id);
    await ending?.(isKept);
  }

  async closeDump(id: number): Promise<void> {
    const dump = this.#targets.get(id) as Dump | undefined;
    this.#targets.delete(id);
    await dump?.close();
  }

  #keep(target: object): number {
    this.#targets.set(++this.#lastId, target);
    return this.#lastId;
  }
}

function summaryOf({ source, settings, prefixes, warnings }: Model): ModelSummary {
  return { source, settings, prefixes, warnings };
}

function sentResult(result: QueryResult): SentResult {
  const { answer, prefixes, warnings } = result;
  if (answer.form === 'ask') return { answer, prefixes, warnings: [...warnings] };
  const { batches, ...head } = answer;

  async function* withWarnings() {
    for await (const batch of batches) {
      yield { batch: 'columns' in batch ? { size: batch.size, columns: batch.columns } : batch, warnings };
    }
    yield { warnings };
  }
  const parts = mapStream(withWarnings(), (part) => part);
  parts.return = () => result.close().then(() => ({ done: true, value: undefined }));
  return { answer: head, prefixes, warnings: [...warnings], parts };
}
