/**
 * Which blocks are to be deleted, and when. A commit lists the blocks that it writes before it writes them, and those
 * that it replaces. Whether it wins the root decides which of the two lists becomes garbage; the other is dropped.
 * Lists change state by conditional writes only, since a read may come from a primary that has been deposed.
 */
import type { Collection, Filter } from 'mongodb';
import type { BlockId } from '../../blocks/node.js';
import type { BlockCollection } from './block-collection.js';
import type { Connection } from './connection.js';

const IDS_PER_LIST = 100_000;
const LISTS_PER_ROUND = 50;

interface ListDocument {
  readonly _id: string;
  /** The member that has made it. */
  readonly owner: string;
  /** The name of a commit or of a draft. */
  readonly work: string;
  readonly kind: 'written' | 'replaced';
  readonly state: 'open' | 'garbage';
  /** Garbage goes once no lease is older than this. */
  readonly version: number;
  readonly ids: readonly BlockId[];
  readonly checkedAt?: Date;
}

export type NewList = Omit<ListDocument, '_id' | 'state'>;

export class BlockLists {
  readonly #lists: Collection<ListDocument>;

  constructor(
    private readonly connection: Connection,
    private readonly blocks: BlockCollection,
    storeName: string,
  ) {
    this.#lists = connection.database.collection(`${storeName}.lists`);
  }

  async create(): Promise<void> {
    await this.connection.run(() =>
      this.#lists.createIndexes([{ key: { work: 1 } }, { key: { state: 1, version: 1 } }]),
    );
  }

  add(...lists: NewList[]): Promise<void> {
    return this.connection.insertAll(this.#lists, lists.flatMap(documentsOf));
  }

  /** For a commit that has won the root, with its drafts. Anyone may say so, any number of times. */
  async settleAsWon(works: readonly string[]): Promise<void> {
    if (works.length > 0) await this.#settle({ work: { $in: works } }, 'replaced');
  }

  /** For work that has not won the root, and never can. */
  settleAsLost(whose: { readonly work: string } | { readonly owner: string }): Promise<void> {
    return this.#settle(whose, 'written');
  }

  async isOpen(work: string): Promise<boolean> {
    const check = () => this.#lists.updateMany({ work, state: 'open' }, { $currentDate: { checkedAt: true } });
    return (await this.connection.run(check)).matchedCount > 0;
  }

  ownersOfOpenLists(): Promise<string[]> {
    return this.connection.run(() => this.#lists.distinct('owner', { state: 'open' }));
  }

  /** The blocks go before their list, so an interruption leaks none. */
  async deleteGarbage(throughVersion: number): Promise<void> {
    const due = { state: 'garbage', version: { $lte: throughVersion } } as const;
    const options = { limit: LISTS_PER_ROUND, readConcern: { level: 'majority' } } as const;
    for (let found = LISTS_PER_ROUND; found === LISTS_PER_ROUND;) {
      const lists = await this.connection.run(() => this.#lists.find(due, options).toArray());
      found = lists.length;
      if (found === 0) return;
      await this.blocks.delete(lists.flatMap(({ ids }) => ids));
      await this.connection.run(() => this.#lists.deleteMany({ _id: { $in: lists.map(({ _id }) => _id) } }));
    }
  }

  /** Those that the root does not reach, provided that its commit has been settled. */
  async listedIds(): Promise<BlockId[]> {
    const unreached: Filter<ListDocument> = { $or: [{ kind: 'written' }, { state: 'garbage' }] };
    return (await this.connection.run(() => this.#lists.find(unreached).toArray())).flatMap(({ ids }) => ids);
  }

  async drop(): Promise<void> {
    await this.connection.run(() => this.#lists.drop());
  }

  async #settle(whose: Filter<ListDocument>, garbage: ListDocument['kind']): Promise<void> {
    const open = { ...whose, state: 'open' } as const;
    await this.connection.run(() =>
      Promise.all([
        this.#lists.updateMany({ ...open, kind: garbage }, { $set: { state: 'garbage' } }),
        this.#lists.deleteMany({ ...open, kind: { $ne: garbage } }),
      ]),
    );
  }
}

/** An empty list has a document too: its state tells how the commit has fared. */
function documentsOf({ ids, ...list }: NewList): ListDocument[] {
  return Array.from({ length: Math.max(1, Math.ceil(ids.length / IDS_PER_LIST)) }, (_, piece) => ({
    ...list,
    _id: crypto.randomUUID(),
    state: 'open',
    ids: ids.slice(piece * IDS_PER_LIST, (piece + 1) * IDS_PER_LIST),
  }));
}
