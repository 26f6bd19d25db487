import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { UsageError } from '../../base/errors.js';
import { type RdfSource, type ReadOptions, readRdfInto } from '../../formats/read-rdf.js';
import { contextLoader } from '../../sparql/remote/context-loader.js';
import { existingGraph } from '../../sparql/update/graph-management.js';
import type { QuadBuffer } from '../../store/write/quad-buffer.js';
import type { Writer } from '../../store/write/writer.js';
import { chosenGraph, type GraphOptions } from '../graph-options.js';
import type { Models } from '../live-model/models.js';
import { adoptPrefixes, DeclaredPrefixes } from '../prefixes/declared-prefixes.js';
import { EMPTY_DEFAULT_GRAPH, hasOnlyNamedGraphs } from '../requests/default-graph-warning.js';
import { FileNames } from './loaded-files.js';
import { Replacement } from './replacement.js';

const NOT_A_SOURCE = "load takes a source such as { content: text, syntax: 'ttl' }, or several; for quads, use add";

export type RdfSources = RdfSource | Iterable<RdfSource> | AsyncIterable<RdfSource>;

export interface LoadProgress {
  /** The name of the source that is being read. */
  readonly source?: string;
  /** Quads so far, from all sources. */
  readonly read: number;
}

export interface LoadOptions
  extends Omit<ReadOptions, 'graph' | 'onPrefix' | 'limits' | 'checkDeadline'>, DeadlineOptions {
  /** Receives the triples that name no graph. */
  readonly graph?: GraphOptions['graph'];
  /**
   * The sources are a new edition of `graph`, or else of each graph that they have statements in.
   * With `all` they take the place of the whole dataset.
   */
  readonly replace?: boolean | 'all';
  /** Whether the prefixes that the sources declare join the default ones, where the name is free. The default is true. */
  readonly adoptPrefixes?: boolean;
  readonly onProgress?: (progress: LoadProgress) => void;
}

export interface LoadResult {
  readonly read: number;
  /** How many of those the store did not have yet. */
  readonly added: number;
  /** After `replace`: how many quads the new edition no longer has. */
  readonly removed?: number;
  /** Set if `graph` is a named graph that this load has brought into being. */
  readonly isNewGraph?: true;
  readonly warnings: readonly string[];
}

export function runLoad(store: Writer, models: Models, sources: RdfSources, options: LoadOptions): Promise<LoadResult> {
  const { baseIri, strict, replace, onInvalidLine, onProgress } = options;
  const chosen = chosenGraph(options);
  const graph = chosen === 'default' ? undefined : chosen;
  const declared = new DeclaredPrefixes();
  const onPrefix = options.adoptPrefixes === false ? undefined : declared.note;
  const deadline = new Deadline(options);
  const loadContext = options.loadContext ?? contextLoader(models.remote, deadline);
  const warnings: string[] = [];
  const onWarning = options.onWarning ?? ((warning: string) => warnings.push(warning));
  const { parsers } = models.registry;
  const readOptions = {
    parsers,
    limits: models.limits,
    baseIri,
    graph,
    strict,
    onInvalidLine,
    onPrefix,
    onWarning,
    loadContext,
    checkDeadline: () => deadline.check(),
  };
  const fileNames = new FileNames();
  let read = 0;

  async function* readAll(buffer: QuadBuffer, replacement?: Replacement): AsyncGenerator<void> {
    for await (const source of isList(sources) ? sources : [sources]) {
      if (source?.content === undefined) throw new UsageError(NOT_A_SOURCE);
      const readBefore = read;
      fileNames.add(source.name);
      for await (const count of readRdfInto(buffer, source, readOptions)) {
        read += count;
        if (count > 0) onProgress?.({ source: source.name, read });
        await replacement?.makeRoomFor(buffer.latestGraphs(count), source);
        yield;
      }
      if (read === readBefore) await replacement?.makeRoomForEmpty(source);
    }
  }

  return store.write(
    async (transaction) => {
      const exists = async () => graph && (await existingGraph(graph, transaction.snapshot)) !== undefined;
      const didExist = await exists();
      const replacement = replace ? new Replacement(transaction, replace === 'all' ? 'all' : chosen) : undefined;
      await replacement?.start();
      const hadStatements = transaction.snapshot.quads.size > 0;
      await transaction.insertFrom((buffer) => readAll(buffer, replacement));

      const counts = replacement ? await replacement.netCounts() : { added: transaction.counts.added };
      const creation = !didExist && (await exists()) ? ({ isNewGraph: true } as const) : {};
      warnings.push(...(await adoptPrefixes(transaction, declared.all)));
      await fileNames.store(transaction, 'statements', hadStatements);
      const { snapshot } = transaction;
      const { model } = await models.of(snapshot);
      if (!model.settings.unionDefaultGraph && hasOnlyNamedGraphs(snapshot)) warnings.push(EMPTY_DEFAULT_GRAPH);
      return { read, ...counts, ...creation, warnings };
    },
    { deadline, bulk: true },
  );
}

function isList(sources: RdfSources): sources is Exclude<RdfSources, RdfSource> {
  return (
    typeof sources === 'object' && sources !== null && (Symbol.iterator in sources || Symbol.asyncIterator in sources)
  );
}
