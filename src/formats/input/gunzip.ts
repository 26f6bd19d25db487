import { concatBytes, sliceBytes } from '../../base/bytes.js';
import { cutShort, damaged } from './compression-errors.js';

/** Deflate expands at most about 1,000 times, so one step holds at most 32 MB. */
const STEP_LENGTH = 32 * 1024;
/** The stream gives 16 KiB at a time, and each chunk costs its reader as much as dozens of lines. */
const OUTPUT_LENGTH = 64 * 1024;

/** Feeds one step at a time, because a `DecompressionStream` in a pipe reads hundreds of megabytes ahead on Node. */
export async function* gunzip(compressed: AsyncIterable<Uint8Array>, file?: string): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const output: Uint8Array[] = [];
  const collected = readable.pipeTo(new WritableStream({ write: (bytes: Uint8Array) => void output.push(bytes) }));
  collected.catch(() => {}); // a failure also rejects the next write, or the close
  const writer = writable.getWriter();
  const takeOutput = () => sliceBytes(concatBytes(output.splice(0)), OUTPUT_LENGTH);

  async function* outputOf(step: Promise<unknown>): AsyncGenerator<Uint8Array> {
    try {
      await step;
    } catch (cause) {
      yield* takeOutput();
      const isCut = cause instanceof Error && /unexpected end|truncated/i.test(cause.message);
      throw (isCut ? cutShort : damaged)('gzip', file, cause);
    }
    yield* takeOutput();
  }

  try {
    for await (const chunk of compressed) {
      for (const step of sliceBytes(chunk, STEP_LENGTH)) yield* outputOf(writer.write(new Uint8Array(step)));
    }
    yield* outputOf(Promise.all([collected, writer.close()]));
  } finally {
    writer.abort().catch(() => {}); // it has failed or closed already, unless the reader stopped early
  }
}
