import { type RdfSource, type ReadOptions, readRdf } from '../formats/read-rdf.js';
import type { Quad } from '../rdf/terms.js';
import { Deadline, type DeadlineOptions } from '../store/deadline.js';
import type { Store } from '../store/store.js';
import { EMPTY_DEFAULT_GRAPH, hasOnlyNamedGraphs } from './default-graph-warning.js';
import type { Models } from './models.js';

export type RdfSources = RdfSource | Iterable<RdfSource> | AsyncIterable<RdfSource>;

export interface LoadProgress {
  /** The name of the source that is being read. */
  readonly source?: string;
  /** Quads so far, from all sources. */
  readonly read: number;
}

export interface LoadOptions extends ReadOptions, DeadlineOptions {
  readonly onProgress?: (progress: LoadProgress) => void;
}

export interface LoadResult {
  readonly read: number;
  /** How many of those the store did not have yet. */
  readonly added: number;
  readonly warnings: readonly string[];
}

export function runLoad(store: Store, models: Models, sources: RdfSources, options: LoadOptions): Promise<LoadResult> {
  const { baseIri, graph, strict, onInvalidLine, onProgress } = options;
  let read = 0;

  async function* readAll(): AsyncGenerator<Quad[]> {
    for await (const source of 'content' in sources ? [sources] : sources) {
      for await (const quads of readRdf(source, { baseIri, graph, strict, onInvalidLine })) {
        read += quads.length;
        onProgress?.({ source: source.name, read });
        yield quads;
      }
    }
  }

  return store.write(
    async (transaction) => {
      await transaction.insertQuads(readAll());
      const { snapshot, counts } = transaction;
      const { model } = await models.of(snapshot);
      const isHidden = !model.settings.unionDefaultGraph && hasOnlyNamedGraphs(snapshot);
      return { read, added: counts.added, warnings: isHidden ? [EMPTY_DEFAULT_GRAPH] : [] };
    },
    { deadline: new Deadline(options), bulk: true },
  );
}
