import type { WriteStream } from 'node:tty';

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\u001B[K';

/** Shows how much of the input has been read, or of other work done. It writes nothing unless the stream is a terminal. */
export class ProgressBar {
  #readBytes = 0;
  #nextDraw = 0;

  /** @param totalBytes 0 if unknown. */
  constructor(
    private readonly totalBytes: number,
    private readonly stream: Pick<WriteStream, 'isTTY' | 'columns' | 'write'> = process.stderr,
  ) {}

  /** Passes the chunks on, and counts them. */
  async *track(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#readBytes += chunk.length;
      if (performance.now() >= this.#nextDraw) this.#draw('reading');
      yield chunk;
    }
    if (this.#readBytes >= this.totalBytes) this.#draw('indexing');
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write(CLEAR_LINE);
  }

  /** @param share From 0 to 1, if it is known. */
  show(share: number | undefined, text: string): void {
    if (!this.stream.isTTY) return;
    const line = share === undefined ? text : `${barOf(Math.min(1, share))}  ${text}`;
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
  }

  #draw(activity: string): void {
    this.#nextDraw = performance.now() + REDRAW_MILLISECONDS;
    const share = this.totalBytes === 0 ? undefined : this.#readBytes / this.totalBytes;
    this.show(share, `${(this.#readBytes / 1e6).toFixed(1)} MB, ${activity}`);
  }
}

function barOf(share: number): string {
  const bar = '█'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  return `${bar} ${String(Math.floor(share * 100)).padStart(3)}%`;
}
