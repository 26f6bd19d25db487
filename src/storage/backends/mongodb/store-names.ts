/**
 * Which store each repository's name stands for. A store is filled aside and then named in one step, and no two ever
 * have the same collections, so a server that still has a dropped one open cannot touch its successor.
 */
import type { Collection } from 'mongodb';
import { DEFAULT_LIMITS } from '../../../base/limits.js';
import type { Backend } from '../backend.js';
import { Connection } from './connection.js';
import { MongoBackend } from './mongo-backend.js';
import { type Roll, ROOTS_COLLECTION } from './root-document.js';
import { dropStore } from './store-parts.js';

/** A younger store without a name may be the work of another server. */
const ABANDONED_MILLISECONDS = 10 * 60_000;
const MAJORITY = { readConcern: { level: 'majority' } } as const;

export interface NameEntry {
  readonly _id: string;
  readonly store: string;
  readonly isPrivate: boolean;
}

/** A store that is about to gain or lose its name. If a crash leaves it without one, it is deleted later. */
interface Leftover {
  readonly _id: string;
  readonly since: Date;
}

export interface Usage {
  readonly version: number;
  /** The threads, on any machine, that have it open. */
  readonly users: number;
}

interface Collections {
  readonly names: Collection<NameEntry>;
  readonly leftovers: Collection<Leftover>;
  readonly roots: Collection<Roll & { _id: string }>;
}

export class StoreNames {
  constructor(private readonly address: string) {}

  async all(): Promise<string[]> {
    const entries = await this.#run(({ names }) => names.find({}, MAJORITY).toArray());
    return entries.map(({ _id }) => _id).sort();
  }

  async find(name: string): Promise<NameEntry | undefined> {
    return (await this.#run(({ names }) => names.findOne({ _id: name }, MAJORITY))) ?? undefined;
  }

  /** False if the name is taken. */
  async add(entry: NameEntry): Promise<boolean> {
    const { _id, ...fields } = entry;
    await this.#run(({ names }) => names.updateOne({ _id }, { $setOnInsert: fields }, { upsert: true }));
    return (await this.find(_id))?.store === entry.store;
  }

  /** False if the name stands for another store by now. */
  async replace({ _id, store }: NameEntry, next: NameEntry): Promise<boolean> {
    await this.#run(({ names }) => names.replaceOne({ _id, store }, next));
    return (await this.find(_id))?.store === next.store;
  }

  async remove({ _id, store }: NameEntry): Promise<true> {
    await this.#run(({ names }) => names.deleteOne({ _id, store }));
    return true;
  }

  async makePrivate(name: string): Promise<void> {
    await this.#run(({ names }) => names.updateOne({ _id: name }, { $set: { isPrivate: true } }));
  }

  /** Nothing if there is no such store. */
  async usageOf(store: string): Promise<Usage | undefined> {
    const stages = [{ $match: { _id: store } }, { $project: { version: 1, members: 1, now: '$$NOW' } }];
    const root = await this.#run(({ roots }) => roots.aggregate<Roll & { now: Date }>(stages).next());
    if (!root) return undefined;
    const silences = Object.values(root.members).map((member) => Number(root.now) - Number(member?.seen));
    return { version: root.version, users: silences.filter((silence) => silence < DEFAULT_LIMITS.leaseTime).length };
  }

  /** The store is deleted afterwards, unless the work has given it a name. */
  async withNewStore<Result>(name: string, work: (store: string, empty: Backend) => Promise<Result>): Promise<Result> {
    await this.#clearAbandoned();
    const store = `${name}.${crypto.randomUUID().slice(-12)}`;
    await this.#mark(store);
    try {
      const backend = await MongoBackend.open(this.address, { storeName: store });
      return await work(store, backend).finally(() => backend.close());
    } finally {
      await this.#clear(store);
    }
  }

  /** Deletes the store if the step, which takes its name away, says that it has done so. */
  async givingUp(store: string, step: () => Promise<boolean>): Promise<boolean> {
    await this.#mark(store);
    const isGivenUp = await step();
    await this.#clear(store);
    return isGivenUp;
  }

  async #mark(store: string): Promise<void> {
    const since = { $set: { since: new Date() } };
    await this.#run(({ leftovers }) => leftovers.updateOne({ _id: store }, since, { upsert: true }));
  }

  async #clearAbandoned(): Promise<void> {
    const old = { since: { $lt: new Date(Date.now() - ABANDONED_MILLISECONDS) } };
    for (const { _id } of await this.#run(({ leftovers }) => leftovers.find(old).toArray())) {
      if (!(await this.usageOf(_id))?.users) await this.#clear(_id);
    }
  }

  /** What cannot be deleted now stays marked. */
  async #clear(store: string): Promise<void> {
    try {
      if (!(await this.#isNamed(store))) await dropStore(this.address, store);
      await this.#run(({ leftovers }) => leftovers.deleteOne({ _id: store }));
    } catch {
      // The next creation tries again.
    }
  }

  /** A store's own name starts with that of its repository. A repository without an entry is the store of its name. */
  async #isNamed(store: string): Promise<boolean> {
    const [name] = store.split('.');
    return ((await this.find(name))?.store ?? name) === store;
  }

  async #run<Result>(operation: (collections: Collections) => Promise<Result>): Promise<Result> {
    const connection = await Connection.open(this.address);
    const { database } = connection;
    const collections: Collections = {
      names: database.collection('repositories'),
      leftovers: database.collection('leftovers'),
      roots: database.collection(ROOTS_COLLECTION),
    };
    return connection.run(() => operation(collections)).finally(() => connection.close());
  }
}
