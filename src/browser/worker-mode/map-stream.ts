/** Not a generator, which would not close its source before its first item, or while it waits for one. */
export function mapStream<From, To>(
  source: AsyncIterable<From>,
  convert: (item: From) => To,
): AsyncIterableIterator<To> {
  const items = source[Symbol.asyncIterator]();
  const mapped: AsyncIterableIterator<To> = {
    [Symbol.asyncIterator]: () => mapped,
    async next() {
      const item = await items.next();
      return item.done ? item : { done: false, value: convert(item.value) };
    },
    async return() {
      await items.return?.();
      return { done: true, value: undefined };
    },
  };
  return mapped;
}
