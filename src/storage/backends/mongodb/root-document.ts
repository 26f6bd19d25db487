/**
 * The one document of a store that changes: the root, who is using the store, and who waits for a turn.
 * Each method is one atomic step. They are in one document so that a swap can depend on all three.
 */
import type { Collection, Document, Filter } from 'mongodb';
import { StorageError } from '../../../base/errors.js';
import type { BlockId } from '../../blocks/node.js';
import type { TurnName } from '../backend.js';
import { type Connection, TRY_MILLISECONDS } from './connection.js';

export interface RootState {
  /** It also goes up, with the same bytes, when a turn to write ends. So a swap that is refused once stays refused. */
  readonly version: number;
  readonly bytes?: Uint8Array;
  /** The commit that has written `bytes`, and its drafts. */
  readonly works: readonly string[];
}

export interface Member {
  /** The oldest version that it may read. */
  readonly version: number;
  /** By the database's clock, so that the servers' clocks do not matter. */
  readonly seen: Date;
}

export interface Roll extends Omit<RootState, 'bytes'> {
  readonly members: Readonly<Record<string, Member | undefined>>;
  /** Queues of members. The first has the turn. */
  readonly turns: Readonly<Record<TurnName, readonly string[]>>;
}

interface StoredDocument extends RootState, Roll {
  readonly _id: string;
  /** Tells a store from an earlier one of its name, whose block ids meant other blocks. */
  readonly identity: string;
  readonly nextId: BlockId;
}

/** It has a document for each store of the database. */
export const ROOTS_COLLECTION = 'roots';

export const TURN_NAMES: readonly TurnName[] = ['write', 'build'];

const ROLL = { returnDocument: 'after', projection: { bytes: 0 } } as const;

export class RootDocument {
  readonly #self: Pick<StoredDocument, '_id' | 'identity'>;

  private constructor(
    private readonly connection: Connection,
    name: string,
    identity: string,
  ) {
    this.#self = { _id: name, identity };
  }

  static async find(connection: Connection, name: string): Promise<RootDocument | undefined> {
    const stored = await connection.run(() => rootsIn(connection).findOne({ _id: name }));
    return stored ? new RootDocument(connection, name, stored.identity) : undefined;
  }

  /** Of several that create one store at once, the first counts. */
  static async create(connection: Connection, name: string): Promise<void> {
    const turns = { write: [], build: [] };
    const empty = { _id: name, identity: crypto.randomUUID(), version: 0, works: [], nextId: 1, members: {}, turns };
    await connection.insertAll(rootsIn(connection), [empty]);
  }

  /**
   * A new primary has every acknowledged commit, but does not know at first that a majority has it too. So this asks
   * what the primary has, and only if that is news does it ask again, for the same once a majority has it.
   */
  read(known: RootState): Promise<RootState> {
    const level = this.connection.rootReadConcern;
    const bytes = { $cond: [{ $eq: ['$version', known.version] }, '$$REMOVE', '$bytes'] };
    const confirmed = {
      projection: { version: 1, works: 1, bytes },
      readConcern: { level },
      maxTimeMS: TRY_MILLISECONDS,
    };
    return this.#run((roots) =>
      this.connection.inSession(async (session) => {
        if (level === 'majority') {
          // Every query asks this, and a filter on the id alone needs no planning.
          const { _id, identity } = this.#self;
          const newest = await roots.findOne({ _id }, { projection: { version: 1, identity: 1 }, session });
          if (newest?.version === known.version && newest.identity === identity) return known;
        }
        const state = this.#present(await roots.findOne(this.#self, { ...confirmed, session }));
        return state.version === known.version ? known : state;
      }),
    );
  }

  async queueFor(turn: TurnName): Promise<readonly string[]> {
    const options = { projection: { turns: 1 }, readConcern: { level: 'majority' } } as const;
    return this.#present(await this.#run((roots) => roots.findOne(this.#self, options))).turns[turn];
  }

  async reserveIds(count: number): Promise<BlockId> {
    const reserve = { $inc: { nextId: count } };
    return this.#present(await this.#run((roots) => roots.findOneAndUpdate(this.#self, reserve, ROLL))).nextId - count;
  }

  /** Compare-and-set. `unsure` is a refusal after a try that may have been applied. */
  swap(member: string, next: RootState): Promise<'swapped' | 'refused' | 'unsure'> {
    const isFree = { $or: [{ 'turns.write.0': { $exists: false } }, { 'turns.write.0': member }] };
    const condition = { ...this.#with(member), ...isFree, version: next.version - 1 };
    return this.#run(async (roots, isRetry) => {
      const { matchedCount } = await roots.updateOne(condition, { $set: next });
      if (matchedCount === 1) return 'swapped';
      return isRetry ? 'unsure' : 'refused';
    });
  }

  /** With a lease on the present version. */
  async join(member: string): Promise<Roll> {
    const entry = [{ $set: { [`members.${member}`]: { version: '$version', seen: '$$NOW' } } }];
    return this.#present(await this.#run((roots) => roots.findOneAndUpdate(this.#self, entry, ROLL)));
  }

  /** Nothing if it is no member any more. Being a write, this cannot give an outdated answer. */
  async renew(member: string, version: number): Promise<Roll | undefined> {
    const entry = [{ $set: { [`members.${member}`]: { version, seen: '$$NOW' } } }];
    return (await this.#run((roots) => roots.findOneAndUpdate(this.#with(member), entry, ROLL))) ?? undefined;
  }

  /** Gives the queue, or nothing if it is no member any more. */
  async enqueue(member: string, turn: TurnName): Promise<readonly string[] | undefined> {
    const entry = { $addToSet: { [`turns.${turn}`]: member } };
    return (await this.#run((roots) => roots.findOneAndUpdate(this.#with(member), entry, ROLL)))?.turns[turn];
  }

  async dequeue(member: string, turn: TurnName): Promise<void> {
    await this.#run((roots) => roots.updateOne(this.#self, [leaving(member, turn)]));
  }

  /** From then on it cannot swap the root. With `seen`, only if it has not been seen since. */
  async remove(member: string, seen?: Date): Promise<void> {
    const condition = { ...this.#with(member), ...(seen && { [`members.${member}.seen`]: seen }) };
    const stages = [...TURN_NAMES.map((turn) => leaving(member, turn)), { $unset: `members.${member}` }];
    await this.#run((roots) => roots.updateOne(condition, stages));
  }

  async drop(): Promise<void> {
    await this.#run((roots) => roots.deleteOne(this.#self));
  }

  #with(member: string): Filter<StoredDocument> {
    return { ...this.#self, [`members.${member}`]: { $exists: true } };
  }

  #run<Result>(operation: (roots: Collection<StoredDocument>, isRetry: boolean) => Promise<Result>): Promise<Result> {
    return this.connection.run((isRetry) => operation(rootsIn(this.connection), isRetry));
  }

  #present(stored: StoredDocument | null): StoredDocument {
    if (!stored) throw new StorageError(`the store in ${this.connection.name} has been dropped`);
    return stored;
  }
}

function rootsIn(connection: Connection): Collection<StoredDocument> {
  return connection.database.collection(ROOTS_COLLECTION);
}

/** A stage of an update that takes a member out of a queue. */
function leaving(member: string, turn: TurnName): Document {
  const others = { [`turns.${turn}`]: { $filter: { input: `$turns.${turn}`, cond: { $ne: ['$$this', member] } } } };
  if (turn !== 'write') return { $set: others };
  const hadTurn = { $eq: [{ $first: '$turns.write' }, member] };
  return { $set: { ...others, version: { $add: ['$version', { $toInt: hadTurn }] } } };
}
