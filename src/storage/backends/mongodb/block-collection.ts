import type { Collection } from 'mongodb';
import { concatBytes } from '../../../base/bytes.js';
import type { BlockId } from '../../blocks/node.js';
import type { Block } from '../backend.js';
import type { Connection } from './connection.js';

/** A document ends at 16 MB. Only a block that holds one huge literal is longer than this. */
const BYTES_PER_PART = 8 * 2 ** 20;
const IDS_PER_DELETION = 10_000;

interface BlockDocument {
  readonly _id: BlockId;
  readonly bytes: Uint8Array;
  /** How many documents of `overflow` continue it. */
  readonly more?: number;
}

interface OverflowDocument {
  readonly _id: string;
  readonly block: BlockId;
  readonly part: number;
  readonly bytes: Uint8Array;
}

/** The blocks of one store. */
export class BlockCollection {
  readonly #blocks: Collection<BlockDocument>;
  readonly #overflow: Collection<OverflowDocument>;

  constructor(
    private readonly connection: Connection,
    storeName: string,
  ) {
    this.#blocks = connection.database.collection(`${storeName}.blocks`);
    this.#overflow = connection.database.collection(`${storeName}.overflow`);
  }

  /** Ids count up, so only a hashed key spreads new blocks over the shards. */
  async create(): Promise<void> {
    await this.connection.run(async () => {
      await this.#overflow.createIndex({ block: 1 });
      const admin = this.connection.database.admin();
      const { msg } = await admin.command({ hello: 1 });
      if (msg === 'isdbgrid') await admin.command({ shardCollection: this.#blocks.namespace, key: { _id: 'hashed' } });
    });
  }

  async read(ids: readonly BlockId[]): Promise<(Uint8Array | undefined)[]> {
    // With room for one more, the first answer also says that it is the last.
    const options = { batchSize: ids.length + 1 };
    const documents = await this.connection.run(() => this.#blocks.find({ _id: { $in: ids } }, options).toArray());
    const found = new Map<BlockId, Uint8Array | undefined>();
    for (const document of documents)
      found.set(document._id, document.more ? await this.#whole(document) : document.bytes);
    return ids.map((id) => found.get(id));
  }

  async write(blocks: readonly Block[]): Promise<void> {
    const documents: BlockDocument[] = [];
    for (const { id, bytes } of blocks) {
      const overflow = overflowOf(id, bytes);
      await this.connection.insertAll(this.#overflow, overflow);
      const start = bytes.subarray(0, BYTES_PER_PART);
      documents.push(overflow.length === 0 ? { _id: id, bytes } : { _id: id, bytes: start, more: overflow.length });
    }
    await this.connection.insertAll(this.#blocks, documents);
  }

  async delete(ids: readonly BlockId[]): Promise<void> {
    for (let start = 0; start < ids.length; start += IDS_PER_DELETION) {
      const among = { $in: ids.slice(start, start + IDS_PER_DELETION) };
      await this.connection.run(() =>
        Promise.all([this.#blocks.deleteMany({ _id: among }), this.#overflow.deleteMany({ block: among })]),
      );
    }
  }

  count(): Promise<number> {
    return this.connection.run(() => this.#blocks.countDocuments());
  }

  /** In ascending order. */
  ids(): Promise<BlockId[]> {
    const all = () => this.#blocks.find({}, { projection: { _id: 1 }, sort: { _id: 1 } });
    return this.connection.run(() =>
      all()
        .map(({ _id }) => _id)
        .toArray(),
    );
  }

  /** Over all shards, for one member of each. */
  async bytesOnDisk(): Promise<number | undefined> {
    const stages = [
      { $collStats: { storageStats: {} } },
      { $group: { _id: null, bytes: { $sum: '$storageStats.totalSize' } } },
    ];
    return (await this.connection.run(() => this.#blocks.aggregate<{ bytes: number }>(stages).next()))?.bytes;
  }

  async drop(): Promise<void> {
    await this.connection.run(() => Promise.all([this.#blocks.drop(), this.#overflow.drop()]));
  }

  async #whole({ _id, bytes, more }: BlockDocument): Promise<Uint8Array | undefined> {
    const parts = await this.connection.run(() => this.#overflow.find({ block: _id }).toArray());
    if (parts.length !== more) return undefined;
    parts.sort((left, right) => left.part - right.part);
    return concatBytes([bytes, ...parts.map((part) => part.bytes)]);
  }
}

function overflowOf(block: BlockId, bytes: Uint8Array): OverflowDocument[] {
  const documents: OverflowDocument[] = [];
  for (let part = 1; part * BYTES_PER_PART < bytes.length; part++) {
    const slice = bytes.subarray(part * BYTES_PER_PART, (part + 1) * BYTES_PER_PART);
    documents.push({ _id: `${block}.${part}`, block, part, bytes: slice });
  }
  return documents;
}
