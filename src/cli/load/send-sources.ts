/**
 * A load through a server. The sources are read here and sent as one N-Quads document: so they are one commit, their
 * blank nodes stay apart, and a fault is named by its own file and line.
 */
import { readRdf } from '../../formats/read-rdf.js';
import { writeRdf } from '../../formats/write-rdf.js';
import type { LoadRequest, LoadSummary } from '../../host/endpoint.js';
import { SkippedLines } from '../../host/skipped-lines.js';
import type { Quad } from '../../rdf/terms.js';
import { DeclaredPrefixes } from '../../repository/declared-prefixes.js';
import type { LoadResult } from '../../repository/run-load.js';
import type { RemoteEndpoint } from '../remote-endpoint.js';

export async function sendSources(
  { sources, baseIri, strict, skipInvalid, adoptPrefixes = true }: LoadRequest,
  upload: (nQuads: AsyncIterable<string>) => Promise<LoadResult>,
  server: Pick<RemoteEndpoint, 'changePrefixes'>,
): Promise<LoadSummary> {
  const skipped = new SkippedLines();
  const declared = new DeclaredPrefixes();
  const options = { baseIri, strict, onInvalidLine: skipInvalid ? skipped.note : undefined, onPrefix: declared.note };
  async function* readAll(): AsyncGenerator<Quad[]> {
    for await (const source of sources) yield* readRdf(source, options);
  }

  const result = await upload(writeRdf(readAll(), 'nq'));
  const warnings = [...skipped.warnings, ...result.warnings];
  if (adoptPrefixes && Object.keys(declared.all).length > 0) {
    // The data is in by now, so this must not make the load look failed.
    await server.changePrefixes({ prefixes: declared.all, mode: 'adopt' }).then(
      (adoption) => warnings.push(...adoption.warnings),
      (error: Error) => warnings.push(`the prefixes were not kept: ${error.message}`),
    );
  }
  return { ...result, skipped: skipped.count, warnings };
}
