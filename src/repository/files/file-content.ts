import { type Content, piecesOf } from '../../formats/input/content.js';

/** The content in pieces of exactly this length, but for the last. Each is overwritten by the next. Text becomes UTF-8. */
export async function* inChunks(content: Content, length: number): AsyncGenerator<Uint8Array> {
  const chunk = new Uint8Array(length);
  let filled = 0;
  for await (const piece of piecesOf(content)) {
    const bytes = typeof piece === 'string' ? new TextEncoder().encode(piece) : piece;
    for (let start = 0; start < bytes.length;) {
      const taken = bytes.subarray(start, start + length - filled);
      chunk.set(taken, filled);
      start += taken.length;
      filled = (filled + taken.length) % length;
      if (filled === 0) yield chunk;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}
