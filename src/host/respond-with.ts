import { isGraphAnswer } from '../formats/results/answer.js';
import { writeRdf } from '../formats/write-rdf.js';
import type { Dump } from '../repository/dump.js';
import type { QueryResult } from '../repository/results/query-result.js';
import { chooseDatasetSyntax, chooseGraphSyntax, chooseResultFormat } from './choose-format.js';
import type { AnswerPart, DumpResponse, QueryResponse } from './endpoint.js';

/** A failure within this much of an answer is reported before anything is sent. Most answers fit whole. */
const PART_LENGTH = 128 * 1024;

const encoder = new TextEncoder();

/** What an answer is written from. It holds a snapshot until it is closed. */
interface Source {
  readonly warnings?: readonly string[];
  close(): Promise<void>;
}

interface Document {
  readonly mediaType: string;
  readonly pieces: AsyncIterable<string>;
}

export function respondWithResult(result: QueryResult, accept: string | undefined): Promise<QueryResponse> {
  const { answer } = result;
  const options = { prefixes: result.prefixes };
  return respondWith(result, () => {
    if (isGraphAnswer(answer)) {
      const { format, mediaType } = chooseGraphSyntax(accept);
      return { mediaType, pieces: writeRdf(answer.batches, format, options) };
    }
    const { format, mediaType } = chooseResultFormat(accept);
    return { mediaType, pieces: format.write(answer, options) };
  });
}

export async function respondWithDump(
  dump: Dump,
  { accept, isDataset }: { accept: string | undefined; isDataset: boolean },
): Promise<DumpResponse> {
  const response = await respondWith(dump, () => {
    const { format, mediaType } = isDataset
      ? chooseDatasetSyntax(accept, dump.hasNamedGraphs)
      : chooseGraphSyntax(accept);
    return { mediaType, pieces: dump.write(format) };
  });
  return { ...response, isEmpty: dump.isEmpty };
}

/** Writes a document as far as its first part. The rest is written as it is read. */
async function respondWith(source: Source, startDocument: () => Document): Promise<QueryResponse> {
  let document: Document;
  try {
    document = startDocument();
  } catch (error) {
    await source.close();
    throw error;
  }
  const { mediaType, pieces } = document;
  const parts = partsOf(source, pieces);
  const { value } = await parts.next();
  if (!value) throw new Error('an answer has at least one part');
  if (!value.isLast) return { mediaType, first: value, rest: parts };
  await parts.return();
  return { mediaType, first: value };
}

async function* partsOf(
  source: Source,
  pieces: AsyncIterable<string>,
): AsyncGenerator<AnswerPart & { isLast: boolean }, void> {
  const { warnings = [] } = source;
  let text = '';
  let warningsSent = 0;
  const takePart = (isLast: boolean) => {
    const part = { bytes: encoder.encode(text), warnings: warnings.slice(warningsSent), isLast };
    warningsSent = warnings.length;
    text = '';
    return part;
  };

  try {
    for await (const piece of pieces) {
      text += piece;
      if (text.length >= PART_LENGTH) yield takePart(false);
    }
    yield takePart(true);
  } finally {
    await source.close();
  }
}
