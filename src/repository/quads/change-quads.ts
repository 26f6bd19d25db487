import type * as RdfJs from '@rdfjs/types';
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { UsageError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { Quad } from '../../rdf/terms.js';
import type { DataChange } from '../../store/write/joint-change.js';
import { QuadBuffer } from '../../store/write/quad-buffer.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { Writer } from '../../store/write/writer.js';
import { idPatternOf } from './find-quads.js';
import { QuadChecker, type QuadPattern } from './given-quads.js';
import { StreamReader } from './quad-stream.js';

/** More gain little by sharing their change with other writes. */
const MOST_QUADS_JOINED = 256;
const QUADS_PER_BATCH = 4096;

/** One quad or many, made by any RDF/JS library. */
export type Quads =
  RdfJs.BaseQuad | Iterable<RdfJs.BaseQuad> | AsyncIterable<RdfJs.BaseQuad> | RdfJs.Stream<RdfJs.BaseQuad>;

export interface AddOptions extends DeadlineOptions {
  /** False accepts relative IRIs and ones with forbidden characters, as a load does that is not strict. */
  readonly strict?: boolean;
}

/** How many quads really came and went. */
export interface ChangeResult {
  readonly added: number;
  readonly removed: number;
}

type Batches<Item> = Iterable<readonly Item[]> | AsyncIterable<readonly Item[]>;

/** Whatever is in the store can be removed, so only an insertion is strict. */
export async function changeQuads(
  store: Writer,
  kind: DataChange['kind'],
  given: Quads,
  options: AddOptions & { readonly limits: Limits },
): Promise<ChangeResult> {
  if (typeof given !== 'object' || given === null) throw new UsageError('expected an RDF/JS quad, or several');
  const checker = new QuadChecker({ strict: kind === 'insert' && options.strict !== false, limits: options.limits });
  const deadline = new Deadline(options);
  const apply = (batches: Batches<Quad>) => async (transaction: Transaction) => {
    await (kind === 'insert' ? transaction.insertQuads(batches) : removeInSteps(transaction, batches));
    return { ...transaction.counts };
  };

  const many = 'on' in given || Symbol.iterator in given || Symbol.asyncIterator in given ? given : [given];
  if (Array.isArray(many) && many.length <= MOST_QUADS_JOINED) {
    const quads = Array.from(many, (quad: RdfJs.BaseQuad) => checker.check(quad));
    const asData = { changes: () => Promise.resolve([{ kind, quads }]), result: (counts: ChangeResult) => counts };
    return store.write(apply([quads]), { deadline, asData });
  }

  const batches = 'on' in many ? new StreamReader(many) : inBatches(Array.isArray(many) ? many.slice() : many);
  try {
    return await store.write(apply(checked(batches, checker)), { deadline, bulk: true });
  } finally {
    if (batches instanceof StreamReader) batches.close();
  }
}

export function deleteMatches(store: Writer, pattern: QuadPattern, options: DeadlineOptions): Promise<ChangeResult> {
  return store.write(
    async (transaction) => {
      const ids = await idPatternOf(pattern, transaction.snapshot);
      if (ids) await transaction.removeMatches(ids);
      return { ...transaction.counts };
    },
    { deadline: new Deadline(options), isRepeatable: true },
  );
}

export async function* inBatches<Item>(items: Iterable<Item> | AsyncIterable<Item>): AsyncGenerator<Item[]> {
  const batch: Item[] = [];
  for await (const item of items) {
    if (batch.push(item) === QUADS_PER_BATCH) yield batch.splice(0);
  }
  yield batch;
}

async function* checked(batches: Batches<RdfJs.BaseQuad>, checker: QuadChecker): AsyncGenerator<Quad[]> {
  for await (const batch of batches) yield batch.map((quad) => checker.check(quad));
}

async function removeInSteps(transaction: Transaction, batches: Batches<Quad>): Promise<void> {
  const remove = new QuadBuffer();
  for await (const batch of batches) {
    for (const quad of batch) remove.add(quad);
    if (transaction.isFull(remove)) await transaction.changeBuffered({ remove });
    await transaction.deadline.pause();
  }
  await transaction.changeBuffered({ remove });
}
