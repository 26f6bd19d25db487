/** The driver, loaded when it is first needed, and its failures in our terms. */
import type * as Driver from 'mongodb';
import { DiskFullError, messageOf, StorageError, UnavailableError } from '../../../base/errors.js';
import { sleep } from '../../../base/event-loop.js';
import { importOptional } from '../../../base/import-optional.js';
import { shownAddress } from './address.js';

const DEFAULT_DATABASE = 'trimaran';
/** An election takes about 12 s with MongoDB's default settings. */
const OUTAGE_MILLISECONDS = 45_000;
/** How long one try waits for a primary, or for a majority. */
export const TRY_MILLISECONDS = 15_000;
const RETRY_MILLISECONDS = 200;
const PROBE_MILLISECONDS = 2000;

/** The server's codes for a member that steps down, stops or cannot be reached, and for a wait that has run out. */
const PASSING_CODES = new Set([6, 7, 43, 50, 64, 89, 91, 133, 134, 189, 262, 9001, 10107, 11600, 11602, 13435, 13436]);
const OUT_OF_DISK_SPACE = 14031;
const DUPLICATE_KEY = 11000;

/** The stores of one thread share a client, and so its sockets. */
const clients = new Map<string, { readonly client: Driver.MongoClient; users: number }>();

export class Connection {
  readonly database: Driver.Db;
  #isClosed = false;

  private constructor(
    private readonly driver: typeof Driver,
    private readonly address: string,
    private readonly client: Driver.MongoClient,
  ) {
    // The driver makes `test` of an address that names no database.
    const namesDatabase = client.options.dbName !== 'test' || /\/test(\?|$)/.test(address);
    this.database = client.db(namesDatabase ? undefined : DEFAULT_DATABASE, {
      // Whatever the address says: a secondary may lack a new root's blocks, and a lesser write may be rolled back.
      readPreference: 'primary',
      writeConcern: { w: 'majority', wtimeoutMS: TRY_MILLISECONDS },
      readConcern: new driver.ReadConcern('local'),
    });
  }

  static async open(address: string): Promise<Connection> {
    const driver = await importOptional('mongodb', 'a location on MongoDB', () => import('mongodb'));
    const shared = clients.get(address) ?? { client: createClient(driver, address), users: 0 };
    clients.set(address, shared);
    shared.users++;
    const connection = new Connection(driver, address, shared.client);
    try {
      await shared.client.connect();
      return connection;
    } catch (cause) {
      await connection.close();
      throw connection.#failure(cause);
    }
  }

  get name(): string {
    return shownAddress(this.address);
  }

  /** `majority`, unless the address asks for more. */
  get rootReadConcern(): Driver.ReadConcernLevel {
    return this.client.options.readConcern?.level === 'linearizable' ? 'linearizable' : 'majority';
  }

  /** Tries again through a failover. A try that threw may have taken effect, so `operation` must bear repeating. */
  async run<Result>(operation: (isRetry: boolean) => Promise<Result>): Promise<Result> {
    this.#refuseIfClosed();
    const giveUpAt = performance.now() + OUTAGE_MILLISECONDS;
    for (let isRetry = false; ; isRetry = true) {
      try {
        return await operation(isRetry);
      } catch (cause) {
        if (this.#isClosed || !this.#mayPass(cause) || performance.now() > giveUpAt) throw this.#failure(cause);
      }
      await sleep(RETRY_MILLISECONDS);
      this.#refuseIfClosed();
    }
  }

  /** Each read in the session sees at least what the one before it has seen. */
  inSession<Result>(work: (session: Driver.ClientSession) => Promise<Result>): Promise<Result> {
    return this.client.withSession({ causalConsistency: true }, work);
  }

  /** Documents that an earlier try has inserted are no fault. Unordered is about 20 times faster on hashed shards. */
  async insertAll<Item extends Driver.Document>(
    collection: Driver.Collection<Item>,
    items: readonly Driver.OptionalUnlessRequiredId<Item>[],
  ): Promise<void> {
    if (items.length === 0) return;
    await this.run(async () => {
      try {
        await collection.insertMany(items, { ordered: false });
      } catch (error) {
        if (!this.#hasOnlyDuplicates(error)) throw error;
      }
    });
  }

  /** One try, of the primary. */
  async ping(): Promise<void> {
    await this.database.command({ ping: 1 });
  }

  /** For work that is not worth waiting out an outage. */
  answersAtOnce(): Promise<boolean> {
    // The driver's own time limit does not cover its search for a primary.
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(false), PROBE_MILLISECONDS);
      void this.ping()
        .then(
          () => resolve(true),
          () => resolve(false),
        )
        .finally(() => clearTimeout(timer));
    });
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    const shared = clients.get(this.address);
    if (!shared || --shared.users > 0) return;
    clients.delete(this.address);
    await this.client.close();
  }

  /** The driver would connect again. */
  #refuseIfClosed(): void {
    if (this.#isClosed) throw new UnavailableError(`the connection to ${this.name} has been closed`);
  }

  #hasOnlyDuplicates(error: unknown): boolean {
    if (!(error instanceof this.driver.MongoBulkWriteError) || error.result.getWriteConcernError()) return false;
    return error.code === DUPLICATE_KEY && this.#codesOf(error).every((code) => code === DUPLICATE_KEY);
  }

  #codesOf(error: Driver.MongoError): unknown[] {
    if (!(error instanceof this.driver.MongoBulkWriteError)) return [error.code];
    const refusals = [error.writeErrors].flat().map(({ code }) => code);
    return [error.code, error.result.getWriteConcernError()?.code, ...refusals].filter((code) => code !== undefined);
  }

  #mayPass(error: unknown): boolean {
    const { MongoError, MongoBulkWriteError, MongoNetworkError, MongoServerSelectionError } = this.driver;
    if (error instanceof MongoNetworkError || error instanceof MongoServerSelectionError) return true;
    if (!(error instanceof MongoError)) return false;
    if (error.hasErrorLabel('RetryableWriteError')) return true;
    const codes = this.#codesOf(error);
    // A bulk write wraps a lost connection in an error without a code.
    if (error instanceof MongoBulkWriteError && codes.length === 0) return true;
    return codes.some((code) => typeof code === 'number' && PASSING_CODES.has(code));
  }

  #failure(cause: unknown): unknown {
    if (!(cause instanceof this.driver.MongoError)) return cause;
    if (this.#mayPass(cause)) return new UnavailableError(`cannot reach ${this.name}: ${cause.message}`, { cause });
    const Failure = this.#codesOf(cause).includes(OUT_OF_DISK_SPACE) ? DiskFullError : StorageError;
    return new Failure(`${this.name} has refused: ${cause.message}`, { cause });
  }
}

function createClient(driver: typeof Driver, address: string): Driver.MongoClient {
  const defaults = /[?&]serverSelectionTimeoutMS=/i.test(address) ? {} : { serverSelectionTimeoutMS: TRY_MILLISECONDS };
  try {
    return new driver.MongoClient(address, { ...defaults, appName: 'trimaran', promoteBuffers: true });
  } catch (error) {
    // The driver quotes the address in some messages, so its error is not kept as the cause.
    const reason = messageOf(error).replaceAll(address, shownAddress(address));
    throw new StorageError(`${shownAddress(address)} is no MongoDB address: ${reason}`);
  }
}
