import { isGraphAnswer } from '../formats/results/answer.js';
import { writeRdf } from '../formats/write-rdf.js';
import { COMMON_PREFIXES } from '../rdf/prefixes.js';
import type { QueryResult } from '../repository/query-result.js';
import type { ChosenFormat } from './choose-format.js';
import type { AnswerPart, QueryResponse } from './endpoint.js';

/** A failure within this much of an answer is reported before anything is sent. Most answers fit whole. */
const PART_LENGTH = 128 * 1024;

const encoder = new TextEncoder();

/** Writes a result as far as its first part. The rest is written as it is read. */
export async function respondWith(result: QueryResult, chosen: ChosenFormat): Promise<QueryResponse> {
  const { answer } = result;
  const options = { prefixes: COMMON_PREFIXES };
  const [mediaType, pieces] = isGraphAnswer(answer)
    ? ['text/turtle; charset=utf-8', writeRdf(answer.batches, 'ttl', options)]
    : [chosen.mediaType, chosen.format.write(answer, options)];
  const parts = partsOf(result, pieces);
  const { value } = await parts.next();
  if (!value) throw new Error('an answer has at least one part');
  if (!value.isLast) return { mediaType, first: value, rest: parts };
  await parts.return();
  return { mediaType, first: value };
}

async function* partsOf(
  result: QueryResult,
  pieces: AsyncIterable<string>,
): AsyncGenerator<AnswerPart & { isLast: boolean }, void> {
  let text = '';
  let warningsSent = 0;
  const takePart = (isLast: boolean) => {
    const part = { bytes: encoder.encode(text), warnings: result.warnings.slice(warningsSent), isLast };
    warningsSent = result.warnings.length;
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
    await result.close();
  }
}
