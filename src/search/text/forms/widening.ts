const GROWTH = 8;

/**
 * Searches for the best `likelyHits`, and for more only while its reader goes on, up to `limit`.
 * Each result starts with the hits of the one before, so those before `start` have been given already.
 */
export async function* widening<Found extends { readonly size: number }>(
  search: (limit: number) => Promise<Found>,
  likelyHits: number | undefined,
  limit: number,
): AsyncGenerator<{ hits: Found; start: number; isLast: boolean }> {
  let start = 0;
  for (let wanted = Math.min(likelyHits ?? limit, limit); ; wanted = Math.min(wanted * GROWTH, limit)) {
    const hits = await search(wanted);
    const isLast = hits.size < wanted || wanted === limit;
    yield { hits, start, isLast };
    if (isLast) return;
    start = hits.size;
  }
}
