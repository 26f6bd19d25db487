/** LOAD (SPARQL 1.1 Update §3.1.4). */
import type { Deadline } from '../../base/deadline.js';
import { DataError, QueryError } from '../../base/errors.js';
import { DEFAULT_LIMITS, type Limits, pastLimit } from '../../base/limits.js';
import { mediaTypesOf } from '../../formats/rdf-parser.js';
import { RDF_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import { type RdfSource, readRdf, readRdfInto } from '../../formats/read-rdf.js';
import type { Quad } from '../../rdf/terms.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { UpdateOperation } from '../algebra/algebra.js';
import type { EvaluationOptions } from '../evaluation.js';
import { contextLoader } from '../remote/context-loader.js';
import { NO_REMOTE_ACCESS, type RemoteDocument } from '../remote/remote-access.js';

type Load = Extract<UpdateOperation, { kind: 'load' }>;

/** Syntaxes that keep graphs apart come first, then the others; a plain file server sends what it has. */
const ACCEPT = [
  ...RDF_SYNTAXES.map(({ mediaTypes, hasGraphs }) => `${mediaTypes[0]};q=${hasGraphs ? 1 : 0.9}`),
  '*/*;q=0.1',
].join(', ');

export async function loadDocument(load: Load, transaction: Transaction, options: EvaluationOptions): Promise<void> {
  const { remote = NO_REMOTE_ACCESS, warn, parsers, limits = DEFAULT_LIMITS } = options;
  const { deadline } = transaction;
  const accept = [ACCEPT, ...mediaTypesOf(parsers).map((mediaType) => `${mediaType};q=0.5`)].join(', ');
  const fetchDocument = () => remote.get(load.source.value, { accept, deadline });
  const loadContext = contextLoader(remote, deadline);
  const readOptions = { graph: load.into, loadContext, parsers, limits, checkDeadline: () => deadline.check() };
  const read = (document: RemoteDocument) => readRdf(sourceOf(document), readOptions);

  let document: RemoteDocument | undefined;
  try {
    document = load.silent ? await checkedCopy(await fetchDocument(), read, deadline, limits) : await fetchDocument();
    const source = sourceOf(document);
    await transaction.insertFrom((buffer) => readRdfInto(buffer, source, { ...readOptions, onWarning: warn }));
  } catch (cause) {
    if (!(cause instanceof QueryError || cause instanceof DataError)) throw cause;
    const hasWritten = document !== undefined;
    if (!load.silent || hasWritten) throw new QueryError(`LOAD failed: ${cause.message}`, { cause });
    warn?.(`LOAD SILENT was skipped: ${cause.message}`);
  }
}

function sourceOf({ url, mediaType, content }: RemoteDocument): RdfSource {
  return { name: url, baseIri: url, mediaType, content };
}

/** A transaction cannot take back a part of its work, so SILENT reads the document through before it adds any of it. */
async function checkedCopy(
  document: RemoteDocument,
  read: (document: RemoteDocument) => AsyncIterable<Quad[]>,
  deadline: Deadline,
  limits: Limits,
): Promise<RemoteDocument> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of document.content) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limits.silentLoadBytes) {
      throw new QueryError(
        pastLimit(`<${document.url}> is too large; load it without SILENT`, 'silentLoadBytes', limits),
      );
    }
  }
  const copy = { ...document, content: replayable(chunks) };
  for await (const quads of read(copy)) {
    if (quads.length > 0) await deadline.pause();
  }
  return copy;
}

function replayable(chunks: readonly Uint8Array[]): AsyncIterable<Uint8Array> {
  return {
    [Symbol.asyncIterator]() {
      const iterator = chunks.values();
      return { next: () => Promise.resolve(iterator.next()) };
    },
  };
}
