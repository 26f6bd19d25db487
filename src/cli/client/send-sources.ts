/**
 * A load through a server. The sources are read here and sent as one N-Quads document: so they are one commit, their
 * blank nodes stay apart, and a fault is named by its own file and line.
 */
import { Deadline } from '../../base/deadline.js';
import { type Limits, resolveLimits } from '../../base/limits.js';
import { peek } from '../../formats/input/peek.js';
import { isDeclaredAsTriples, readRdf } from '../../formats/read-rdf.js';
import { writeRdf } from '../../formats/write-rdf.js';
import type { Endpoint, GraphSelection, LoadRequest, LoadSummary } from '../../host/endpoint.js';
import { importPlugins } from '../../host/import-plugins.js';
import { nodeRemoteAccess, type RemoteOptions } from '../../host/remote/node-remote-access.js';
import { SkippedLines } from '../../host/skipped-lines.js';
import type { Quad } from '../../rdf/terms.js';
import { registerPlugins } from '../../repository/plugins/register-plugins.js';
import { DeclaredPrefixes } from '../../repository/prefixes/declared-prefixes.js';
import type { LoadResult } from '../../repository/writes/load.js';
import { contextLoader } from '../../sparql/remote/context-loader.js';

const DEFAULT_GRAPH_KEPT = 'the default graph was kept; to empty it through a server, load the empty file by itself';

interface Receiver extends Pick<Endpoint, 'changePrefixes'> {
  upload(nQuads: AsyncIterable<string>, target: GraphSelection): Promise<LoadResult>;
}

export async function sendSources(
  { sources, graph, defaultGraph, replace, baseIri, strict, skipInvalid, adoptPrefixes = true }: LoadRequest,
  server: Receiver,
  flags: RemoteOptions & { readonly plugin?: readonly string[]; readonly limit?: Partial<Limits> },
): Promise<LoadSummary> {
  const skipped = new SkippedLines();
  const declared = new DeclaredPrefixes();
  const warnings: string[] = [];
  const options = {
    baseIri,
    strict,
    limits: resolveLimits(flags.limit),
    parsers: registerPlugins(await importPlugins(flags.plugin)).parsers,
    onInvalidLine: skipInvalid ? skipped.note : undefined,
    onPrefix: declared.note,
    onWarning: (warning: string) => warnings.push(warning),
    loadContext: contextLoader(nodeRemoteAccess(flags), new Deadline()),
  };
  // An empty file of triples is an edition of the default graph, which N-Quads cannot say.
  const edition = { hasEmptyTriples: false, hasDefaultGraph: false };
  async function* readAll(): AsyncGenerator<Quad[]> {
    for await (const source of sources) {
      let isEmpty = true;
      for await (const quads of readRdf(source, options)) {
        isEmpty = false;
        edition.hasDefaultGraph ||= quads.some((quad) => quad.graph.termType === 'DefaultGraph');
        yield quads;
      }
      edition.hasEmptyTriples ||= isEmpty && isDeclaredAsTriples(source);
    }
  }
  const emptiesDefaultGraph = () =>
    replace === true && graph === undefined && edition.hasEmptyTriples && !edition.hasDefaultGraph;

  const { all, isWhole: isEmpty } = await peek(readAll(), 1);
  const target = { graph, defaultGraph: isEmpty && emptiesDefaultGraph() ? true : defaultGraph };
  const result = await server.upload(writeRdf(all, 'nq'), target);
  if (emptiesDefaultGraph() && !target.defaultGraph) warnings.push(DEFAULT_GRAPH_KEPT);
  warnings.push(...skipped.warnings, ...result.warnings);
  if (adoptPrefixes && Object.keys(declared.all).length > 0) {
    // The data is in by now, so this must not make the load look failed.
    await server.changePrefixes({ prefixes: declared.all, mode: 'adopt' }).then(
      (adoption) => warnings.push(...adoption.warnings),
      (error: Error) => warnings.push(`the prefixes were not kept: ${error.message}`),
    );
  }
  return { ...result, skipped: skipped.count, warnings };
}
