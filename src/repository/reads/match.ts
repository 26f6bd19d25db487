import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import type { Quad } from '../../rdf/terms.js';
import { countQuads, findQuads } from '../quads/find-quads.js';
import type { QuadPattern } from '../quads/given-quads.js';
import { LeasedStream } from '../results/leased-stream.js';
import type { Reader } from './reader.js';

export function runMatch(
  reader: Reader,
  pattern: QuadPattern,
  options: DeadlineOptions,
): Promise<AsyncIterator<Quad[]>> {
  const { timeoutMs = 0 } = options;
  return reader.start(options, (snapshot, lease) => {
    lease.expireAfter(timeoutMs);
    const batches = findQuads(pattern, snapshot, new Deadline({ timeoutMs, signal: lease }));
    return Promise.resolve(new LeasedStream(batches, lease));
  });
}

export function runCountQuads(reader: Reader, pattern: QuadPattern, options: DeadlineOptions): Promise<number> {
  const { timeoutMs } = options;
  return reader.run(options, (snapshot, lease) =>
    countQuads(pattern, snapshot, new Deadline({ timeoutMs, signal: lease })),
  );
}
