export interface Peeked<Chunk> {
  /** The first chunks: at least the length asked for, unless the stream ended or failed sooner. */
  readonly head: readonly Chunk[];
  /** Whether the stream ended with the head. */
  readonly isWhole: boolean;
  /** Every chunk, the head included. A failure met while peeking is thrown here, in its turn. */
  readonly all: AsyncIterable<Chunk>;
  /** Releases the stream, however much of `all` was read. */
  readonly close: () => Promise<void>;
}

/** Looks at the start of a stream without losing it. */
export async function peek<Chunk extends { readonly length: number }>(
  chunks: AsyncGenerator<Chunk>,
  length: number,
): Promise<Peeked<Chunk>> {
  const head: Chunk[] = [];
  let isWhole = false;
  let failure: { readonly error: unknown } | undefined;
  try {
    for (let missing = length; missing > 0 && !isWhole;) {
      const next = await chunks.next();
      if (next.done) isWhole = true;
      else {
        head.push(next.value);
        missing -= next.value.length;
      }
    }
  } catch (error) {
    failure = { error };
  }

  async function close(): Promise<void> {
    await chunks.return(undefined);
  }

  async function* all(): AsyncGenerator<Chunk> {
    try {
      yield* head;
      if (failure) throw failure.error;
      yield* chunks;
    } finally {
      await close();
    }
  }

  return { head, isWhole, all: all(), close };
}
