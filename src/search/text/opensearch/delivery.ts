/** Brings an index up to a change. Any number of threads and servers may do so at once, and any may die meanwhile. */
import { UnavailableError } from '../../../base/errors.js';
import { sleep } from '../../../base/event-loop.js';
import type { Snapshot } from '../../../store/snapshot.js';
import type { Analyzer } from '../analysis/analyzer.js';
import { documentId, documentOf } from './documents.js';
import { Outbox, type OutboxRow } from './outbox.js';
import type { Marker, Progress, RemoteIndex } from './remote-index.js';

const DOCUMENTS_PER_REQUEST = 2000;
const CHARACTERS_PER_REQUEST = 4_000_000;
const MILLISECONDS_PER_POLL = 20;
/** A delivery that shows no progress for this long is taken over. */
const FIRST_PATIENCE_MILLISECONDS = 5000;
const MOST_CREATIONS = 3;

/** The index has changes that this store never made: the store was restored, or a copy of it writes there. */
export class ForeignIndexError extends UnavailableError {}

export interface DeliverySource {
  readonly sectionName: string;
  readonly analyzer: Analyzer;
  /** Leases the newest version whose changes cannot be undone any more. */
  readonly readLatest: <Result>(work: (snapshot: Snapshot) => Promise<Result>) => Promise<Result>;
  readonly onProgress?: () => void;
}

export class Delivery {
  #patience = FIRST_PATIENCE_MILLISECONDS;
  #watched = { condition: '', since: 0 };
  #creations = 0;

  constructor(
    private readonly index: RemoteIndex,
    private readonly generation: string,
    private readonly source: DeliverySource,
  ) {}

  /** If a rebuild has replaced the generation, nothing is delivered: the index is given as it is, if it is still there. */
  async reach(change: number): Promise<Marker | undefined> {
    for (;;) {
      // In this order, the store cannot be behind an index of its own.
      const marker = await this.index.marker();
      this.source.onProgress?.();
      const isDone = await this.source.readLatest((snapshot) => this.#step(marker, snapshot, change));
      if (isDone) return marker;
    }
  }

  async #step(marker: Marker | undefined, snapshot: Snapshot, change: number): Promise<boolean> {
    const outbox = new Outbox(snapshot.section(this.source.sectionName));
    if (outbox.state.generation !== this.generation) return true;
    if (!marker) {
      await this.#create();
      return false;
    }
    await this.#refuseForeign(marker.progress, outbox);
    const { reached } = marker.progress;
    if (reached > 0 && reached < outbox.state.trimmed) {
      await this.#dropIfRolledBack(marker);
      return false;
    }
    if (reached >= change) return true;
    if (this.#isInOtherHands(marker)) await sleep(MILLISECONDS_PER_POLL);
    else await this.#deliver(marker, outbox, snapshot);
    return false;
  }

  async #create(): Promise<void> {
    const { cluster, alias } = this.index;
    if (++this.#creations > MOST_CREATIONS) throw cluster.unavailable(`does not keep the index ${alias}`);
    await this.index.create();
  }

  async #refuseForeign({ claimed, token }: Progress, outbox: Outbox): Promise<void> {
    if (claimed === 0 || claimed < outbox.state.trimmed || token === (await outbox.tokenOf(claimed))) return;
    throw new ForeignIndexError(
      `the index ${this.index.alias} in OpenSearch has changes that this store lacks, as after a restore; the store builds another while it is open for writing`,
    );
  }

  /** The outbox no longer says what such an index lacks. But the marker may just have been read too early. */
  async #dropIfRolledBack({ index, condition }: Marker): Promise<void> {
    const again = await this.index.marker();
    if (again?.index === index && again.condition === condition) await this.index.cluster.deleteIndex(index);
  }

  #isInOtherHands({ progress, condition }: Marker): boolean {
    if (!progress.isBusy) return false;
    const now = performance.now();
    if (condition !== this.#watched.condition) this.#watched = { condition, since: now };
    if (now - this.#watched.since < this.#patience) return true;
    // Or two could take a slow delivery from each other for ever.
    this.#patience *= 2;
    return false;
  }

  /** Stops early if somebody else has taken over. */
  async #deliver(found: Marker, outbox: Outbox, snapshot: Snapshot): Promise<void> {
    const { last } = outbox.state;
    const claim = { claimed: last, token: await outbox.tokenOf(last) };
    let marker = await this.index.advance(found, { ...found.progress, ...claim, isBusy: true });
    if (!marker) return;
    for await (const { lines, position } of this.#requests(found.progress, outbox, snapshot)) {
      await this.index.write(marker, lines);
      this.source.onProgress?.();
      if (position) marker = await this.index.advance(marker, { ...marker.progress, position });
      if (!marker) return;
    }
    await this.index.refresh(marker);
    await this.index.advance(marker, { ...claim, reached: last });
  }

  /** The last has no position. */
  async *#requests(progress: Progress, outbox: Outbox, snapshot: Snapshot) {
    let lines: string[] = [];
    let characters = 0;
    for await (const position of rowsToDeliver(progress, outbox)) {
      // The time that our own analyzers take is no stall of the cluster's.
      this.source.onProgress?.();
      await this.index.cluster.deadline.pause();
      const [change, ...key] = position;
      const version = (await outbox.versionOf(key)) ?? change;
      const document = JSON.stringify(await documentOf(key, version, { ...this.source, outbox, snapshot }));
      lines.push(JSON.stringify({ index: { _id: documentId(key), version, version_type: 'external' } }), document);
      characters += document.length;
      if (lines.length < 2 * DOCUMENTS_PER_REQUEST && characters < CHARACTERS_PER_REQUEST) continue;
      yield { lines, position };
      [lines, characters] = [[], 0];
    }
    if (lines.length > 0) yield { lines };
  }
}

/** A later change moves a document to the end of the outbox, so a position holds in every later version too. */
async function* rowsToDeliver({ reached, position }: Progress, outbox: Outbox): AsyncGenerator<OutboxRow> {
  const { trimmed } = outbox.state;
  const isInOutbox = position !== undefined && position[0] > 0;
  if (!isInOutbox && reached < trimmed) yield* outbox.trimmedRowsAfter(position?.slice(1) ?? [0]);
  yield* outbox.rowsAfter(isInOutbox ? position : [Math.max(reached, trimmed)]);
}
