import { DataError, QueryError } from '../../base/errors.js';
import { dataPastLimit } from '../../base/limits.js';
import { findEncodingFault } from '../../formats/input/encodings.js';
import { openText } from '../../formats/input/open-text.js';
import { readResults } from '../../formats/results/read-results.js';
import { type Batch, bytesOfBatch, concatBatches } from '../batch.js';
import type { QueryContext } from '../extension.js';
import type { RemoteAccess, RemoteDocument } from './remote-access.js';

const ACCEPT = 'application/sparql-results+json, application/sparql-results+xml;q=0.9';

const BYTES_PER_PARSED_CHARACTER = 8;
const PURPOSE = 'the answer of a SERVICE';

export interface ServiceAnswer {
  readonly solutions: Batch;
  readonly hasBlankNodes: boolean;
}

/** Asks endpoints on behalf of one query. Whatever is wrong with an endpoint or its answer is a `QueryError`. */
export class ServiceClient {
  readonly #answers = new Map<string, Promise<ServiceAnswer>>();

  constructor(
    private readonly remote: RemoteAccess,
    private readonly context: QueryContext,
  ) {}

  /** The same question is answered from memory, unless that would let two answers share a blank node. */
  async select(endpoint: string, query: string): Promise<ServiceAnswer> {
    const key = JSON.stringify([endpoint, query]);
    const earlier = this.#answers.get(key);
    if (earlier && !(await earlier).hasBlankNodes) return earlier;
    const answer = this.#ask(endpoint, query);
    this.#answers.set(key, answer);
    return answer;
  }

  async #ask(endpoint: string, query: string): Promise<ServiceAnswer> {
    const document = await this.remote.query(endpoint, query, { accept: ACCEPT, deadline: this.context.deadline });
    try {
      return await this.#read(document);
    } catch (cause) {
      if (!(cause instanceof DataError)) throw cause;
      throw new QueryError(`the answer of <${endpoint}> cannot be used: ${cause.message}`, { cause });
    }
  }

  async #read({ content, mediaType = '' }: RemoteDocument): Promise<ServiceAnswer> {
    const { limits } = this.context;
    const answer = await readResults(await boundedText(content, mediaType, this.context), mediaType, limits);
    if (answer.form !== 'select') throw new DataError('it is a boolean, but solutions were asked for');

    const batches: Batch[] = [];
    let hasBlankNodes = false;
    for await (const { size, columns } of answer.batches) {
      await this.context.deadline.pause();
      const ids = new Map<string, Uint32Array>();
      for (const [index, terms] of columns.entries()) {
        ids.set(answer.variables[index], await this.context.terms.idsOf(terms));
        hasBlankNodes ||= terms.some((term) => term?.termType === 'BlankNode');
      }
      batches.push({ size, columns: ids });
    }
    const solutions = concatBatches(batches);
    this.context.memory.hold(PURPOSE).add(bytesOfBatch(solutions));
    return { solutions, hasBlankNodes };
  }
}

/** An answer is held in memory whole, since SILENT must know that it is complete before a row is used. */
async function boundedText(
  content: AsyncIterable<Uint8Array>,
  mediaType: string,
  { limits, memory }: QueryContext,
): Promise<string> {
  const { chunks, encodingFault } = await openText(content, undefined, { mediaType, limits });
  let text = '';
  for await (const chunk of chunks) {
    if (findEncodingFault(chunk) >= 0) throw new DataError(encodingFault);
    text += chunk;
    memory.checkRoom(text.length * BYTES_PER_PARSED_CHARACTER, PURPOSE);
    if (text.length > limits.serviceAnswerLength) {
      throw dataPastLimit('it is too large; make the pattern more selective', 'serviceAnswerLength', limits);
    }
  }
  return text;
}
