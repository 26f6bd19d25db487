/** RDF/JS streams, which are Node's kind. In a browser, `#stream` is the package `readable-stream`. */
import { Readable } from '#stream';
import type * as RdfJs from '@rdfjs/types';
import type { DeadlineOptions } from '../../base/deadline.js';
import { CancelledError, UsageError } from '../../base/errors.js';
import type { Quad } from '../../rdf/terms.js';

const MOST_QUADS_BUFFERED = 4096;

/** An RDF/JS Stream that is also async iterable. It can be read once. Leave its loop, or `destroy` it, to stop early. */
export interface QuadStream extends RdfJs.Stream<Quad>, AsyncIterable<Quad> {
  toArray(): Promise<Quad[]>;
  destroy(error?: Error): this;
}

/** Emits `end` once the write is committed, or else `error`. */
export type WriteEvents = ReturnType<RdfJs.Store['import']>;

/** `open` is called by the first read, so a stream that nobody reads holds nothing. */
export function quadStream(
  open: () => Promise<AsyncIterator<readonly Quad[]>>,
  signal?: DeadlineOptions['signal'],
): QuadStream {
  return new BatchReadable(open, signal);
}

class BatchReadable extends Readable {
  #batches: Promise<AsyncIterator<readonly Quad[]>> | undefined;

  constructor(
    private readonly open: () => Promise<AsyncIterator<readonly Quad[]>>,
    private readonly signal?: DeadlineOptions['signal'],
  ) {
    super({ objectMode: true });
  }

  /** The quads in the buffer are not given out after an abort. */
  override read(size?: number): Quad | null {
    if (!this.signal?.aborted || this.readableEnded) return super.read(size) as Quad | null;
    this.destroy(CancelledError.byCaller());
    return null;
  }

  override _read(): void {
    this.#pushBatch().catch((error: Error) => this.destroy(error));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    const finish = () => done(error);
    Promise.resolve(this.#batches)
      .then((batches) => batches?.return?.())
      .then(finish, finish);
  }

  /** The stream asks again only after a push, so an empty batch must be passed over. */
  async #pushBatch(): Promise<void> {
    const batches = await (this.#batches ??= this.open());
    let step = await batches.next();
    while (!step.done && step.value.length === 0) step = await batches.next();
    if (step.done) return void this.push(null);
    for (const quad of step.value) this.push(quad);
  }
}

export function writeEvents(write: Promise<unknown>): WriteEvents {
  const events = new Readable({ read() {} }).resume();
  write.then(
    () => events.push(null),
    (error: Error) => events.destroy(error),
  );
  return events;
}

/** What streams may have beyond RDF/JS. `done` is that of Comunica's iterators. */
interface ForeignStream extends RdfJs.Stream<RdfJs.BaseQuad> {
  readonly readableEnded?: boolean;
  readonly destroyed?: boolean;
  readonly done?: boolean;
  pause?(): unknown;
  resume?(): unknown;
  destroy?(): unknown;
}

/** Listens from the start, so that no quad or error is lost while the write waits for its turn. */
export class StreamReader implements AsyncIterable<RdfJs.BaseQuad[]> {
  readonly #buffer: RdfJs.BaseQuad[] = [];
  #hasEnded = false;
  #failure: Error | undefined;
  #wake: (() => void) | undefined;

  constructor(private readonly stream: ForeignStream) {
    if (stream.readableEnded || stream.destroyed || stream.done) throw new UsageError('the stream has ended already');
    stream.on('error', (error: Error) => this.#finish(error));
    stream.on('end', () => this.#finish());
    stream.on('close', () => this.#finish(new CancelledError('the stream was closed before its end')));
    stream.on('data', (quad: RdfJs.BaseQuad) => {
      if (this.#buffer.push(quad) >= MOST_QUADS_BUFFERED) stream.pause?.();
      this.#wake?.();
    });
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<RdfJs.BaseQuad[]> {
    while (!this.#failure) {
      this.stream.resume?.();
      if (this.#buffer.length > 0) yield this.#buffer.splice(0);
      else if (this.#hasEnded) return;
      else await new Promise<void>((wake) => (this.#wake = wake));
    }
    throw this.#failure;
  }

  close(): void {
    if (!this.#hasEnded) this.stream.destroy?.();
  }

  #finish(failure?: Error): void {
    if (this.#hasEnded) return;
    [this.#hasEnded, this.#failure] = [true, failure];
    this.#wake?.();
  }
}
