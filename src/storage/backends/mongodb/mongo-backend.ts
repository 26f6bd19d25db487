import { StorageError, UnavailableError } from '../../../base/errors.js';
import { DEFAULT_LIMITS } from '../../../base/limits.js';
import type { BlockId } from '../../blocks/node.js';
import type { Backend, Block, Commit, Inventory, StoredRoot, TurnName } from '../backend.js';
import type { BlockCollection } from './block-collection.js';
import type { BlockLists } from './block-lists.js';
import { Connection } from './connection.js';
import { lapsedLease, Membership } from './membership.js';
import type { RootDocument, RootState } from './root-document.js';
import { createStore, findStore, type StoreParts } from './store-parts.js';
import { Upkeep } from './upkeep.js';

const DEFAULT_STORE_NAME = 'default';
const LEAVING_MILLISECONDS = 10_000;

export interface MongoOptions {
  /** One database holds any number of stores. */
  readonly storeName?: string;
  readonly readOnly?: boolean;
  readonly mustExist?: boolean;
  /** A user of the store that has been silent for this long loses its snapshots, its drafts and its turn. */
  readonly leaseMilliseconds?: number;
}

/** A store in MongoDB, which any number of threads and servers may read and write at once. */
export class MongoBackend implements Backend {
  readonly isRemote = true;
  readonly #root: RootDocument;
  readonly #blocks: BlockCollection;
  readonly #lists: BlockLists;
  readonly #upkeep: Upkeep;
  /** The member's name under which each draft was begun. */
  readonly #draftOwners = new Map<string, string>();
  #known: RootState = { version: -1, works: [] };
  #closing: Promise<void> | undefined;

  private constructor(
    private readonly connection: Connection,
    { root, blocks, lists }: StoreParts,
    private readonly member: Membership,
    private readonly readOnly: boolean,
  ) {
    this.#root = root;
    this.#blocks = blocks;
    this.#lists = lists;
    this.#upkeep = new Upkeep(member, lists, readOnly);
  }

  static async open(address: string, options: MongoOptions = {}): Promise<MongoBackend> {
    const { storeName = DEFAULT_STORE_NAME, readOnly = false, leaseMilliseconds = DEFAULT_LIMITS.leaseTime } = options;
    const connection = await Connection.open(address);
    try {
      let parts = await findStore(connection, storeName);
      if (!parts && !readOnly && !options.mustExist) {
        await createStore(connection, storeName);
        parts = await findStore(connection, storeName);
      }
      if (!parts) throw new StorageError(`there is no store in ${connection.name}`);

      const member = new Membership(parts.root, leaseMilliseconds);
      await member.join();
      return new MongoBackend(connection, parts, member, readOnly);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  /** One round trip, or two for a new version. The standing lease covers whatever version it finds. */
  async readRoot(): Promise<StoredRoot> {
    const oldestAllowed = this.member.newestVersion;
    const releaseGuard = this.member.hold(oldestAllowed);
    try {
      const state = await this.#root.read(this.#known);
      if (state.version < oldestAllowed) throw new UnavailableError(`${this.connection.name} is changing its primary`);
      this.#learn(state);
      return { version: state.version, bytes: state.bytes, release: this.member.hold(state.version) };
    } finally {
      releaseGuard();
    }
  }

  readBlocks(ids: readonly BlockId[]): Promise<(Uint8Array | undefined)[]> {
    return this.#blocks.read(ids);
  }

  async explainMissingBlock(): Promise<Error | undefined> {
    await this.member.renew();
    return this.member.hasLapsed ? lapsedLease('the version that it was reading has been freed') : undefined;
  }

  reserveIds(count: number): Promise<BlockId> {
    return this.#root.reserveIds(count);
  }

  takeTurn(turn: TurnName, check: () => void): Promise<() => Promise<void>> {
    return this.member.takeTurn(turn, check);
  }

  async stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): Promise<void> {
    const owner = await this.#ownerOf([draft]);
    this.#draftOwners.set(draft, owner);
    await this.#lists.add({ owner, work: draft, kind: 'written', version: 0, ids: idsOf(blocks) });
    await Promise.all([this.#blocks.write(blocks), this.#blocks.delete(discarded)]);
    if ((await this.member.renew()).members[owner]) return;
    // The others may have cleared up its list before these blocks arrived.
    await this.#blocks.delete(idsOf(blocks));
    throw lapsedLease('nothing was written');
  }

  async abandon(draft: string): Promise<void> {
    if (!this.#draftOwners.delete(draft)) return;
    await this.#lists.settleAsLost({ work: draft });
    await this.#lists.deleteGarbage(0);
  }

  /** What is no longer needed is freed in the background, by the leases of all members. */
  async commit({ version, root, blocks, replaced, drafts }: Commit): Promise<boolean> {
    const owner = await this.#ownerOf(drafts);
    const base = this.#known;
    if (base.version !== version - 1) return false;

    const work = crypto.randomUUID();
    const next = { version, bytes: root, works: [work, ...drafts] };
    try {
      await Promise.all([
        // The root is about to forget which commit has won it, so the lists must know by then.
        this.#lists.settleAsWon(base.works),
        this.#lists.add(
          { owner, work, kind: 'written', version: 0, ids: idsOf(blocks) },
          { owner, work, kind: 'replaced', version, ids: replaced },
        ),
      ]);
      await this.#blocks.write(blocks);
    } catch (error) {
      this.member.doubt(owner); // so that what has been written is cleared up
      throw error;
    }

    const hasWon = await this.#swap(owner, next);
    if (hasWon) this.#learn(next);
    // The list alone will not do: if the lease has lapsed, the others may have cleared it up before the blocks arrived.
    else await Promise.all([this.#lists.settleAsLost({ work }), this.#blocks.delete(idsOf(blocks))]);
    return hasWon;
  }

  /** In an outage it leaves that to later, so that a server can stop. */
  async free(): Promise<void> {
    if (await this.connection.answersAtOnce()) await this.#upkeep.collectNow();
  }

  countBlocks(): Promise<number> {
    return this.#blocks.count();
  }

  /** The lists must belong to the root, so they are read again if a commit has come between. */
  async inventory(): Promise<Inventory> {
    const stored = await this.#blocks.ids();
    for (;;) {
      const root = await this.readRoot();
      await this.#lists.settleAsWon(this.#known.works);
      const listed = await this.#lists.listedIds();
      if ((await this.#root.read(this.#known)).version === root.version) return { root, stored, listed };
      root.release?.();
    }
  }

  bytesOnDisk(): Promise<number | undefined> {
    return this.#blocks.bytesOnDisk();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#leave());
  }

  async #leave(): Promise<void> {
    const upkeepEnded = this.#upkeep.stop();
    // If leaving fails, the others remove it when its lease has run out.
    if (!(await this.connection.answersAtOnce())) return this.connection.close();
    const impatience = setTimeout(() => void this.connection.close(), LEAVING_MILLISECONDS);
    await upkeepEnded;
    await this.member.leave().catch(() => undefined);
    clearTimeout(impatience);
    await this.connection.close();
  }

  #learn(state: RootState): void {
    if (state.version > this.#known.version) this.#known = state;
    this.member.learn(state.version);
  }

  /** The member's name, if work that was begun earlier is still whole. */
  async #ownerOf(drafts: readonly string[]): Promise<string> {
    if (this.readOnly) throw new StorageError('the store is open for reading only');
    await this.member.giveUpDoubtedName();
    const { name, holdsItsTurns } = this.member;
    const hasItsDrafts = drafts.every((draft) => (this.#draftOwners.get(draft) ?? name) === name);
    if (!holdsItsTurns || !hasItsDrafts) throw lapsedLease('nothing was written');
    return name;
  }

  async #swap(owner: string, next: RootState): Promise<boolean> {
    // Until it is known to have lost, its drafts must not be abandoned.
    const drafts = next.works.filter((work) => this.#draftOwners.delete(work));
    try {
      const outcome = await this.#root.swap(owner, next);
      const hasWon = outcome === 'unsure' ? await this.#hasWon(owner, next.works[0]) : outcome === 'swapped';
      if (!hasWon) for (const draft of drafts) this.#draftOwners.set(draft, owner);
      return hasWon;
    } catch (cause) {
      this.member.doubt(owner);
      throw new StorageError(`${this.connection.name} has not said whether the write was committed`, { cause });
    }
  }

  /** Either the root names the commit, or whoever came after it has settled its lists. Our lease on its base keeps those. */
  async #hasWon(owner: string, work: string): Promise<boolean> {
    if ((await this.member.renew()).works.includes(work)) return true;
    if (await this.#lists.isOpen(work)) return false;
    if ((await this.member.renew()).members[owner]) return true;
    throw lapsedLease('its lists may have been cleared up');
  }
}

function idsOf(blocks: readonly Block[]): BlockId[] {
  return blocks.map(({ id }) => id);
}
