import { UsageError } from '../base/errors.js';
import type { Prefixes } from '../rdf/prefixes.js';
import type { Quad } from '../rdf/terms.js';
import { type RdfSyntaxName, syntaxByName } from './rdf-syntaxes.js';
import { JsonLdWriter } from './writers/json-ld-writer.js';
import { LineWriter } from './writers/line-writer.js';
import { cannotHold, type QuadWriter } from './writers/quad-writer.js';
import { RdfXmlWriter } from './writers/rdf-xml-writer.js';
import { TurtleWriter } from './writers/turtle-writer.js';

export interface WriteOptions {
  /** Namespaces by prefix, to shorten IRIs with. Only those that are used get declared. */
  readonly prefixes?: Prefixes;
}

/** Bounds the length of a piece of output, however large a batch is. */
const MAX_QUADS_A_PIECE = 4096;

/**
 * Nothing is written before the first quad, so a source that fails at once can still get an error status.
 * A failure leaves the document open, even in N-Triples. What the syntax cannot hold is a `DataError`.
 */
export async function* writeRdf(
  quads: AsyncIterable<readonly Quad[]>,
  syntax: RdfSyntaxName,
  { prefixes = {} }: WriteOptions = {},
): AsyncIterable<string> {
  const writer = createWriter(syntax, prefixes);
  for await (const batch of quads) {
    refuseNamedGraphs(batch, syntax);
    for (let start = 0; start < batch.length; start += MAX_QUADS_A_PIECE) {
      yield writer.write(batch.slice(start, start + MAX_QUADS_A_PIECE));
    }
  }
  const tail = writer.end();
  if (tail) yield tail;
}

function createWriter(syntax: RdfSyntaxName, prefixes: Prefixes): QuadWriter {
  switch (syntax) {
    case 'nt':
    case 'nq':
      return new LineWriter();
    case 'ttl':
    case 'trig':
      return new TurtleWriter(prefixes);
    case 'rdfxml':
      return new RdfXmlWriter(prefixes);
    case 'jsonld':
      return new JsonLdWriter(prefixes);
    case 'n3':
      throw new UsageError('N3 is only read; ask for Turtle, which is also N3');
    case 'hdt':
      throw new UsageError('only a dump is written as HDT');
  }
}

function refuseNamedGraphs(batch: readonly Quad[], name: RdfSyntaxName): void {
  const syntax = syntaxByName(name);
  if (!syntax || syntax.hasGraphs) return;
  for (const { graph } of batch) {
    if (graph.termType !== 'DefaultGraph') throw cannotHold(syntax.label, graph, 'it has no named graphs');
  }
}
