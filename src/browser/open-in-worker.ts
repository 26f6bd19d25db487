import type { DeadlineOptions } from '../base/deadline.js';
import type { ModelSource } from '../model/model.js';
import type { StoredFile } from '../repository/files/files.js';
import type { JobOptions } from '../repository/indexes/index-jobs.js';
import type { ModelTools } from '../repository/live-model/model-tools.js';
import type { TransactionOptions } from '../repository/transactions/transactions.js';
import { isModelUrl, type Repository, type RepositoryOptions } from './repository.js';
import { closeStream, Connection } from './worker-mode/connection.js';
import { remoteResult, remoteSubscription } from './worker-mode/remote-results.js';
import { forwarded, type RemoteStore, remoteStore } from './worker-mode/remote-store.js';
import { MODEL_TOOLS, type ModelSummary, REPOSITORY, SERVICE } from './worker-mode/worker-service.js';

const PLAIN_METHODS = [
  'explain',
  'format',
  'loadCorpus',
  'removeCorpus',
  'putFile',
  'deleteFile',
  'listFiles',
  'verify',
  'reindex',
  'planModel',
  'prefixes',
  'changePrefixes',
  'counts',
  'status',
] as const;
type PlainMethod = (typeof PLAIN_METHODS)[number];
/** Their results are put together again in the page. */
type StreamingMethod = 'subscribe' | 'observeNode' | 'observeQuery' | 'getFile' | 'backup' | 'voidDescription';

export interface WorkerTransaction extends RemoteStore {
  rollback(): void;
}

/** A `Repository` whose work is done in a Web Worker. */
export interface WorkerRepository extends RemoteStore, Pick<Repository, PlainMethod | StreamingMethod | 'close'> {
  readonly modelTools: Pick<ModelTools, keyof ModelTools>;
  /** The callback runs in the page. */
  transaction<Result>(
    work: (transaction: WorkerTransaction) => Promise<Result> | Result,
    options?: TransactionOptions,
  ): Promise<Result>;
  model(): Promise<ModelSummary>;
  setModel(source: ModelSource, options?: JobOptions): Promise<ModelSummary>;
}

export interface WorkerRepositoryOptions extends Omit<RepositoryOptions, 'plugins' | 'remote'> {
  /** One that calls `serveRepository`. It is ended when the repository is closed. */
  readonly worker?: Worker;
}

/**
 * Like `Repository.open`, but the page stays free while the repository works.
 * @example
 * const repository = await openInWorker({ location: 'notes' });
 */
export async function openInWorker({ worker, ...options }: WorkerRepositoryOptions = {}): Promise<WorkerRepository> {
  // Bundlers find the worker by exactly this spelling.
  const connection = new Connection(worker ?? new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));
  try {
    // The worker would resolve it against its own address.
    const model = isModelUrl(options.model)
      ? { model: new URL(options.model, globalThis.document?.baseURI ?? location.href) }
      : {};
    await connection.open({ ...options, ...model });
  } catch (error) {
    connection.close();
    throw error;
  }
  return remoteRepository(connection);
}

function remoteRepository(connection: Connection): WorkerRepository {
  const call = <Result>(method: string, ...args: unknown[]) => connection.call<Result>(REPOSITORY, method, ...args);
  const subscribeBy = async <Event>(method: string, subject: unknown, options?: DeadlineOptions) =>
    remoteSubscription<Event>(connection, await call(method, subject, options), options);
  const leasedBytes = (bytes: AsyncIterable<Uint8Array>) => connection.leased(bytes, () => closeStream(bytes));
  let closing: Promise<void> | undefined;

  return {
    ...remoteStore(connection, REPOSITORY),
    ...forwarded<Repository, PlainMethod>(connection, REPOSITORY, PLAIN_METHODS),
    modelTools: forwarded<ModelTools, keyof ModelTools>(connection, MODEL_TOOLS, ['graph', 'trace', 'suggest']),
    model: () => call('model'),
    setModel: (source, options) => call('setModel', source, options),
    subscribe: (pattern, options) => subscribeBy('subscribe', pattern, options),
    observeNode: (node, options) => subscribeBy('observeNode', node, options),
    observeQuery: (text, options) => subscribeBy('observeQuery', text, options),
    voidDescription: async (options = {}) => remoteResult(connection, await call('voidDescription', options), options),
    backup: async (options) => leasedBytes(await call('backup', options)),

    async getFile(iri, options) {
      const file = await call<StoredFile | undefined>('getFile', iri, options);
      if (!file) return undefined;
      const content = leasedBytes(file.content);
      return { ...file, content, close: () => content.close() };
    },

    async transaction(work, options) {
      const id = await connection.call<number>(SERVICE, 'begin', options);
      let result;
      try {
        result = await work({ ...remoteStore(connection, id), rollback: () => connection.tell(id, 'rollback') });
      } catch (error) {
        connection.tell(SERVICE, 'end', id, false);
        throw error;
      }
      await connection.call(SERVICE, 'end', id, true);
      return result;
    },

    close: () => (closing ??= call<void>('close').finally(() => connection.close())),
  };
}
