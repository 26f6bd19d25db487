import { DataError } from '../base/errors.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import type { Quad } from '../rdf/terms.js';
import { chooseSyntax, SNIFF_LENGTH } from './choose-syntax.js';
import { HDT_SIGNATURE, startsAsHdt } from './hdt/layout.js';
import type { Content } from './input/content.js';
import { UTF_8 } from './input/encodings.js';
import { openBytes, type OpenedText, openText, textOfBytes } from './input/open-text.js';
import { peek } from './input/peek.js';
import { findParser, type PluggedParser, readWithParser } from './rdf-parser.js';
import {
  type RdfSyntaxName,
  syntaxByFileName,
  syntaxByMediaType,
  syntaxByName,
  type TextSyntaxName,
} from './rdf-syntaxes.js';
import { createReader } from './readers/create-reader.js';
import type { QuadReader, QuadSink, ReaderSettings, ReadOptions } from './readers/quad-reader.js';

export interface RdfSource {
  /** Bytes may be compressed with gzip, bzip2 or xz. They are HDT, UTF-8, UTF-16, or what an XML declaration or `mediaType` says. */
  readonly content: Content;
  /** Names the source in errors. Its extension is a hint at the syntax. */
  readonly name?: string;
  readonly mediaType?: string;
  readonly syntax?: RdfSyntaxName;
  /** The base of this source alone, such as the URL that it came from. One in the options counts for more. */
  readonly baseIri?: string;
}

export type { ReadOptions };

type SourceOptions = ReadOptions & { readonly parsers?: readonly PluggedParser[] };

/** Text, or UTF-8 that only the readers that need text have decoded. */
type Chunk = string | Uint8Array;

const BATCH_SIZE = 4096;

/**
 * Reads a source as its quads are asked for. Each call has blank nodes of its own.
 * A {@link DataError} can follow batches that were fine, so commit only after the last one.
 */
export function readRdf(source: RdfSource, options: SourceOptions = {}): AsyncIterable<Quad[]> {
  return readSource(source, options);
}

/** Like `readRdf`, but faster. It gives the number of quads after each batch; the sink may be emptied then. */
export async function* readRdfInto(
  sink: QuadSink,
  source: RdfSource,
  options: SourceOptions = {},
): AsyncIterable<number> {
  let sizeBefore = sink.size;
  for await (const quads of readSource(source, options, sink)) {
    for (const quad of quads) sink.add(quad);
    yield sink.size - sizeBefore;
    sizeBefore = sink.size;
  }
}

async function* readSource(
  source: RdfSource,
  { parsers = [], limits = DEFAULT_LIMITS, ...options }: SourceOptions,
  sink?: QuadSink,
): AsyncGenerator<Quad[], void> {
  const { content, name: file, mediaType } = source;
  const settings = { ...options, baseIri: options.baseIri ?? source.baseIri, file, limits };
  const parser = source.syntax ? undefined : findParser(parsers, source);
  const declared = parser ? undefined : declaredSyntax(source);
  if (typeof content === 'string') {
    if (declared === 'hdt') throw new DataError('HDT is binary; give its bytes, not a string', { place: { file } });
    return yield* readText(await openText(content, file), parser ?? declared, { ...settings, sink });
  }

  const bytes = await openBytes(content, file, limits);
  if (!isHdt(bytes.start, declared, options.strict)) {
    const text = await textOfBytes(bytes, file, { mediaType, onWarning: options.onWarning });
    return yield* readText(text, parser ?? (declared === 'hdt' ? undefined : declared), { ...settings, sink });
  }
  try {
    const { readHdt } = await import('./hdt/read-hdt.js');
    yield* readHdt(bytes.all, { ...settings, sink }, BATCH_SIZE);
  } finally {
    await bytes.close();
  }
}

/** As with texts, the content counts for more than what was declared, unless strict. */
function isHdt(start: Uint8Array, declared: RdfSyntaxName | undefined, strict = false): boolean {
  if (declared && strict) return declared === 'hdt';
  // HDT that is damaged or cut at its very start is still no text.
  return startsAsHdt(start) || (declared === 'hdt' && (start.length < HDT_SIGNATURE.length || start.includes(0)));
}

async function* readText(
  { encodingFault, chunks, utf8Chunks }: OpenedText,
  declared: PluggedParser | TextSyntaxName | undefined,
  options: Omit<ReaderSettings, 'encodingFault'>,
): AsyncGenerator<Quad[], void> {
  const settings = { ...options, encodingFault };
  const text = await peek<Chunk>(utf8Chunks ?? chunks, SNIFF_LENGTH);
  try {
    if (typeof declared === 'object') {
      yield* readWithParser(declared, decoded(text.all), settings, BATCH_SIZE);
      return;
    }
    const head = { text: text.head.map(textOf).join(''), isWhole: text.isWhole };
    const syntax = chooseSyntax(declared, head, settings);
    yield* readBatches(text.all, await createReader(syntax, settings), settings.sink !== undefined);
  } finally {
    await text.close();
  }
}

/** Whether its name or media type is that of a syntax without named graphs. */
export function isDeclaredAsTriples(source: RdfSource): boolean {
  return syntaxByName(declaredSyntax(source) ?? '')?.hasGraphs === false;
}

function declaredSyntax({ syntax, mediaType = '', name = '' }: RdfSource): RdfSyntaxName | undefined {
  return syntax ?? (syntaxByMediaType(mediaType) ?? syntaxByFileName(name))?.name;
}

function textOf(chunk: Chunk): string {
  return typeof chunk === 'string' ? chunk : UTF_8.decode(chunk);
}

async function* decoded(chunks: AsyncIterable<Chunk>): AsyncGenerator<string> {
  for await (const chunk of chunks) yield textOf(chunk);
}

/** With a sink, it yields after every chunk, even if there are no quads: they may be in the sink. */
async function* readBatches(
  chunks: AsyncIterable<Chunk>,
  reader: QuadReader,
  hasSink: boolean,
): AsyncGenerator<Quad[]> {
  for await (const chunk of withLineInErrors(chunks, reader)) {
    if (typeof chunk !== 'string' && reader.writeUtf8) reader.writeUtf8(chunk);
    else reader.write(textOf(chunk));
    while (reader.quads.length >= BATCH_SIZE) yield reader.quads.splice(0, BATCH_SIZE);
    if (hasSink) yield reader.quads.splice(0);
  }
  await reader.end();
  if (hasSink) yield [];
  const { quads } = reader;
  for (let start = 0; start < quads.length; start += BATCH_SIZE) yield quads.slice(start, start + BATCH_SIZE);
}

/** A fault below the text, such as a cut gzip, is placed at the line that the text had reached. */
async function* withLineInErrors(chunks: AsyncIterable<Chunk>, reader: QuadReader): AsyncGenerator<Chunk> {
  try {
    yield* chunks;
  } catch (error) {
    if (!(error instanceof DataError) || reader.line === 1) throw error;
    throw new DataError(error.problem, {
      place: { ...error.place, line: reader.line },
      cause: error.cause,
      limit: error.limit,
    });
  }
}
