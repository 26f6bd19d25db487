/**
 * A load through a server. The sources are read here and sent as one N-Quads document: so they are one commit, their
 * blank nodes stay apart, and a fault is named by its own file and line.
 */
import { readRdf } from '../../formats/read-rdf.js';
import { writeRdf } from '../../formats/write-rdf.js';
import type { Endpoint, LoadRequest, LoadSummary } from '../../host/endpoint.js';
import { nodeRemoteAccess, type RemoteOptions } from '../../host/remote/node-remote-access.js';
import { SkippedLines } from '../../host/skipped-lines.js';
import type { Quad } from '../../rdf/terms.js';
import { DeclaredPrefixes } from '../../repository/declared-prefixes.js';
import type { LoadResult } from '../../repository/run-load.js';
import { contextLoader } from '../../sparql/remote/context-loader.js';
import { Deadline } from '../../store/deadline.js';

interface Receiver extends Pick<Endpoint, 'changePrefixes'> {
  upload(nQuads: AsyncIterable<string>): Promise<LoadResult>;
}

export async function sendSources(
  { sources, baseIri, strict, skipInvalid, adoptPrefixes = true }: LoadRequest,
  server: Receiver,
  remoteOptions: RemoteOptions,
): Promise<LoadSummary> {
  const skipped = new SkippedLines();
  const declared = new DeclaredPrefixes();
  const warnings: string[] = [];
  const options = {
    baseIri,
    strict,
    onInvalidLine: skipInvalid ? skipped.note : undefined,
    onPrefix: declared.note,
    onWarning: (warning: string) => warnings.push(warning),
    loadContext: contextLoader(nodeRemoteAccess(remoteOptions), new Deadline()),
  };
  async function* readAll(): AsyncGenerator<Quad[]> {
    for await (const source of sources) yield* readRdf(source, options);
  }

  const result = await server.upload(writeRdf(readAll(), 'nq'));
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
