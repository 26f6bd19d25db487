import { dataPastLimit, type Limits } from '../../base/limits.js';
import { decompress } from './decompress.js';

/** A few bytes of header can stand for this much without doing harm. */
const FREE_BYTES = 16 * 2 ** 20;

/** Like `decompress`, but refuses to grow beyond the limit, through all layers together. */
export async function* decompressWithinLimit(
  bytes: AsyncIterable<Uint8Array>,
  file: string | undefined,
  limits: Limits,
): AsyncGenerator<Uint8Array> {
  let read = 0;
  let given = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      read += chunk.length;
      yield chunk;
    }
  }

  for await (const chunk of decompress(counted(), file)) {
    given += chunk.length;
    if (given > FREE_BYTES && given > read * limits.decompressionRatio) {
      throw dataPastLimit('the compressed data grows too many times over', 'decompressionRatio', limits, { file });
    }
    yield chunk;
  }
}
