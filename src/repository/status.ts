import type { Model } from '../model/model.js';
import type { Snapshot } from '../store/snapshot.js';

export interface IndexStatus {
  readonly name: string;
  /** The IRI of its node kind. */
  readonly type: string;
  /** Statements or edges. */
  readonly entries: number;
}

export interface RepositoryStatus {
  readonly quads: number;
  /** All that the store has ever held. */
  readonly terms: number;
  readonly indexes: readonly IndexStatus[];
}

export function statusOf(snapshot: Snapshot, model: Model): RepositoryStatus {
  const indexes = model.indexes.map((index) => ({
    name: index.name,
    type: index.kind.type,
    entries: index.kind.countEntries(index, snapshot.section(index.sectionName)),
  }));
  return { quads: snapshot.quads.size, terms: snapshot.dictionary.size, indexes };
}
