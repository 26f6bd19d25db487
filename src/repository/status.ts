import { lastPartOf } from '../model/index-choice.js';
import type { DeliveryStatus, IndexKeeper } from '../model/index-keeper.js';
import type { Model } from '../model/model.js';
import type { IndexNode } from '../model/node-kind.js';
import { type CorpusCounts, corpusCounts } from '../search/text/corpus/corpus-section.js';
import type { Backend } from '../storage/backends/backend.js';
import { TreeBytes } from '../storage/tree/tree-bytes.js';
import type { Snapshot } from '../store/snapshot.js';
import { type LoadedFiles, loadedFiles } from './writes/loaded-files.js';

export interface IndexStatus {
  readonly name: string;
  /** The IRI by which searches choose it, if it has one. */
  readonly id?: string;
  /** The IRI of its node kind. */
  readonly type: string;
  /** That IRI's last part, such as `luceneNode`. */
  readonly kind: string;
  /** Statements or edges. */
  readonly entries: number;
  /** What else it holds, such as a text node's `geometries` and `malformedGeometries`. */
  readonly counts?: Readonly<Record<string, number>>;
  /** Of its blocks. Indexes that hold the same share them. */
  readonly bytes: number;
  /** For an index in OpenSearch: how far that lags. */
  readonly delivery?: DeliveryStatus;
}

export interface RepositoryStatus {
  readonly quads: number;
  /** In the dictionary, with those that nothing uses but that have not been dropped yet. */
  readonly terms: number;
  /** Of the store's file, its free space included. A store in memory has none. */
  readonly bytes?: number;
  readonly indexes: readonly IndexStatus[];
  readonly corpus?: CorpusCounts;
  readonly files: LoadedFiles;
}

export class StatusReader {
  readonly #treeBytes: TreeBytes;

  constructor(
    private readonly backend: Backend,
    private readonly keepers: readonly IndexKeeper[],
  ) {
    this.#treeBytes = new TreeBytes(backend);
  }

  async of(snapshot: Snapshot, model: Model): Promise<RepositoryStatus> {
    const deliveries = await Promise.all(model.indexes.map((index) => this.#deliveryOf(index, snapshot)));
    const sections = model.indexes.map(({ sectionName }) => snapshot.section(sectionName));
    const bytes = await this.#treeBytes.measure(sections.map(({ trees }) => Object.values(trees)));
    const indexes = model.indexes.map((index, position) => ({
      name: index.name,
      id: index.id,
      type: index.kind.type,
      kind: lastPartOf(index.kind.type),
      entries: index.kind.countEntries(index, sections[position]),
      counts: index.kind.countOthers?.(index, sections[position]),
      bytes: bytes[position],
      ...(deliveries[position] && { delivery: deliveries[position] }),
    }));
    return {
      quads: snapshot.quads.size,
      terms: snapshot.dictionary.size,
      bytes: await this.backend.bytesOnDisk?.(),
      indexes,
      corpus: corpusCounts(snapshot),
      files: await loadedFiles(snapshot),
    };
  }

  async #deliveryOf(index: IndexNode, snapshot: Snapshot): Promise<DeliveryStatus | undefined> {
    const statuses = await Promise.all(this.keepers.map((keeper) => keeper.statusOf(index, snapshot)));
    return statuses.find((status) => status !== undefined);
  }
}
