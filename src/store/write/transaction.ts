import { Deadline } from '../../base/deadline.js';
import type { Quad } from '../../rdf/terms.js';
import type { Draft } from '../../storage/draft.js';
import { concatRows, filterRows } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import type { Section } from '../../storage/section.js';
import type { Storage } from '../../storage/storage.js';
import { NO_QUADS, QUAD_LAYOUT, type QuadRows } from '../quads/quad-orders.js';
import { foundIn } from '../quads/quad-rows.js';
import type { IdPattern, QuadChanges } from '../quads/quad-set.js';
import type { Snapshot } from '../snapshot.js';
import { FIRST_LOCAL_ID, NO_TERM, type TermKeys } from '../terms/dictionary.js';
import { QuadBuffer } from './quad-buffer.js';

/** How a follower keeps its memory bounded when the changes are many. */
export interface Pacing {
  /** How many of these quads make one step, given how long their terms are. */
  readonly quadsPerStep: number;
  /** Moves a snapshot's new nodes out of memory. Carry on from the result; `before` and the quads stay readable. */
  readonly spill: (snapshot: Snapshot) => Promise<Snapshot>;
}

/** Brings whatever is derived from the quads up to date: returns `after` with those sections replaced. */
export type Follower = (
  before: Snapshot,
  after: Snapshot,
  changes: QuadChanges,
  deadline: Deadline,
  pacing: Pacing,
) => Promise<Snapshot>;

/** Bounds the terms of a step as `quadsPerStep` bounds its quads. */
const TERM_BYTES_PER_QUAD = 64;
/** Each step of a load rewrites the leaves that it touches, so it should be as large as memory allows. */
const STEPS_PER_LOAD_STEP = 10;
const MOST_STEPS_PER_FOLLOWER_STEP = 4;

export interface Change<Quads> {
  readonly remove: Quads;
  readonly insert: Quads;
}

export interface TransactionSettings {
  readonly follower: Follower;
  /** Large work goes in steps of this many quads, and leaves memory after each. */
  readonly quadsPerStep: number;
}

/** A private next version of the store. Nobody else sees it before it is committed. */
export class Transaction {
  readonly drafts: Draft[];
  /** How many quads have really come and gone. */
  readonly counts = { added: 0, removed: 0 };
  readonly #draft: Draft;
  #snapshot: Snapshot;
  #changedSinceSpill = 0;

  constructor(
    base: Snapshot,
    private readonly storage: Storage,
    private readonly settings: TransactionSettings,
    readonly deadline = new Deadline(),
  ) {
    this.#snapshot = base;
    this.#draft = storage.draft(() => deadline.check());
    this.drafts = [this.#draft];
  }

  /** All writes so far, with every index in step. Finish reading it before the next write, or use `whileReading`. */
  get snapshot(): Snapshot {
    return this.#snapshot;
  }

  get quadsPerStep(): number {
    return this.settings.quadsPerStep;
  }

  /** Lets `work` write while it reads the version that it started from. */
  whileReading(work: (snapshot: Snapshot) => Promise<void>): Promise<void> {
    const snapshot = this.#snapshot;
    return this.#draft.holding(() => work(snapshot));
  }

  /** Whether the buffer holds as much as this many steps should take. */
  isFull(buffer: QuadBuffer, steps = 1): boolean {
    const quads = steps * this.quadsPerStep;
    return buffer.size >= quads || buffer.termBytes >= quads * TERM_BYTES_PER_QUAD;
  }

  /** Replaces a section, or removes it. If its blocks were spilled outside this transaction, name that draft. */
  setSection(name: string, section: Section | undefined, builtBy?: Draft): void {
    this.#snapshot = this.#snapshot.withSection(name, section);
    if (builtBy && !this.drafts.includes(builtBy)) this.drafts.push(builtBy);
  }

  /** Runs `work` in a transaction on top of this one. A failure leaves no trace, and earlier versions stay readable. */
  async inStep<Result>(work: (step: Transaction) => Promise<Result>, deadline?: Deadline): Promise<Result> {
    const step = new Transaction(this.#snapshot, this.storage, this.settings, deadline);
    try {
      const result = await work(step);
      this.#snapshot = step.snapshot;
      for (const draft of step.drafts) {
        if (draft.hasStaged) this.drafts.push(draft);
        else draft.dismiss();
      }
      this.counts.added += step.counts.added;
      this.counts.removed += step.counts.removed;
      return result;
    } catch (error) {
      await step.abandon();
      throw error;
    }
  }

  /** Deletes the blocks that it has spilled. */
  async abandon(): Promise<void> {
    for (const draft of this.drafts) await draft.abandon();
  }

  /** One step in building a section that may be too large for memory. All that is new then leaves memory. */
  async buildSection(name: string, step: (section: Section) => Promise<Section>): Promise<void> {
    const before = this.#snapshot.withSection(name, this.#snapshot.section(name));
    const adopted = before.withSections(this.#draft.adopt(before.sections));
    const after = adopted.withSection(name, await step(adopted.section(name)));
    this.#snapshot = after.withSections(await this.#draft.spill(after.sections));
  }

  /** The ids of these distinct term keys, new ones included. */
  async addTerms(keys: TermKeys): Promise<Uint32Array> {
    const before = this.#adopted();
    const { dictionary, ids } = await before.dictionary.add(keys, this.deadline);
    if (dictionary !== before.dictionary) this.#snapshot = before.withDictionary(dictionary);
    return ids;
  }

  /** Adds any number of quads in bounded memory. */
  insertQuads(batches: AsyncIterable<readonly Quad[]> | Iterable<readonly Quad[]>): Promise<void> {
    return this.insertFrom(async function* (buffer) {
      for await (const batch of batches) {
        for (const quad of batch) buffer.add(quad);
        yield;
      }
    });
  }

  /** Like `insertQuads`. `fill` adds to the buffer, and yields now and then so that it can be emptied. */
  async insertFrom(fill: (buffer: QuadBuffer) => AsyncIterable<unknown>): Promise<void> {
    const buffer = new QuadBuffer();
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- only the pauses count, not what is yielded
    for await (const _ of fill(buffer)) {
      if (this.isFull(buffer, STEPS_PER_LOAD_STEP)) {
        await this.changeBuffered({ insert: buffer });
        await this.#spill();
      }
      await this.deadline.pause();
    }
    await this.changeBuffered({ insert: buffer });
  }

  /** Like `change`, for quads whose terms have no ids yet. */
  async changeBuffered(buffers: Partial<Change<QuadBuffer>>): Promise<void> {
    const quadsPerStep = buffers.insert && this.#followerStepFor(buffers.insert);
    await this.change(await this.withIds(buffers), quadsPerStep);
  }

  /** Empties the buffers, and gives ids to the new terms among the quads to insert. */
  async withIds({ remove, insert }: Partial<Change<QuadBuffer>>): Promise<Change<QuadRows>> {
    const knownIds = async (keys: TermKeys) => {
      const ids = await this.#snapshot.dictionary.idsOf(keys);
      // An unknown graph must not be taken for the default graph.
      return ids.map((id) => (id === NO_TERM ? FIRST_LOCAL_ID : id));
    };
    return {
      remove: remove?.terms.size ? await remove.take(knownIds) : NO_QUADS,
      insert: insert?.terms.size ? await insert.take((keys) => this.addTerms(keys)) : NO_QUADS,
    };
  }

  async removeQuads(quads: readonly Quad[]): Promise<void> {
    const remove = new QuadBuffer();
    for (const quad of quads) remove.add(quad);
    await this.changeBuffered({ remove });
  }

  /** Removes all quads that match, or all those in named graphs, in bounded memory. */
  async removeMatches(pattern: IdPattern | 'named'): Promise<void> {
    for (let isComplete = false; !isComplete;) {
      const found = [NO_QUADS];
      let size = 0;
      const { quads: present } = this.#snapshot;
      for await (const quads of pattern === 'named' ? present.matchNamed() : present.match(pattern)) {
        found.push(quads);
        size += quads.size;
        if (size >= this.quadsPerStep) break;
      }
      isComplete = size < this.quadsPerStep;
      await this.change({ remove: concatRows(found) });
    }
  }

  /** Removes, then inserts. The quads may come in any order and may repeat. */
  async change(
    { remove = NO_QUADS, insert = NO_QUADS }: Partial<Change<QuadRows>>,
    quadsPerStep = this.quadsPerStep,
  ): Promise<void> {
    await this.deadline.pause();
    const before = this.#adopted();
    const check = () => this.deadline.check();
    const [removals, insertions] = [sortUnique(QUAD_LAYOUT, remove, check), sortUnique(QUAD_LAYOUT, insert, check)];
    this.deadline.check();
    const changes = await effectiveChanges(before, removals, insertions);
    this.deadline.check();
    if (changes.added.size + changes.removed.size === 0) return;

    await this.#draft.holding(async () => {
      const after = before.withQuads(await before.quads.apply(changes, this.deadline));
      const spill = (snapshot: Snapshot) => this.#spilled(snapshot);
      this.#snapshot = await this.settings.follower(before, after, changes, this.deadline, { quadsPerStep, spill });
    });
    this.counts.added += changes.added.size;
    this.counts.removed += changes.removed.size;
    this.#changedSinceSpill += changes.added.size + changes.removed.size;
    if (this.#changedSinceSpill >= this.quadsPerStep) await this.#spill();
  }

  /** Followers take long terms in smaller steps, and short ones in larger steps, which rewrite their trees less often. */
  #followerStepFor({ size, termBytes }: QuadBuffer): number {
    const steps = Math.floor(termBytes / (this.quadsPerStep * TERM_BYTES_PER_QUAD));
    const quads = steps > 1 ? Math.max(1, Math.ceil(size / steps)) : Math.max(size, this.quadsPerStep);
    return Math.min(quads, MOST_STEPS_PER_FOLLOWER_STEP * this.quadsPerStep);
  }

  /** A new store has no sections yet, and only those that a draft has adopted leave memory while they grow. */
  #adopted(): Snapshot {
    const { dictionary, quads } = this.#snapshot;
    const snapshot = this.#snapshot.withDictionary(dictionary).withQuads(quads);
    return snapshot.withSections(this.#draft.adopt(snapshot.sections));
  }

  async #spill(): Promise<void> {
    if (this.#changedSinceSpill === 0) return;
    this.#snapshot = await this.#spilled(this.#snapshot);
    this.#changedSinceSpill = 0;
  }

  async #spilled(snapshot: Snapshot): Promise<Snapshot> {
    return snapshot.withSections(await this.#draft.spill(snapshot.sections));
  }
}

async function effectiveChanges({ quads }: Snapshot, remove: QuadRows, insert: QuadRows): Promise<QuadChanges> {
  const [wasThere, isAlreadyThere] = [await quads.has(remove), await quads.has(insert)];
  const isInsertedAgain = foundIn(insert, remove, QUAD_LAYOUT.keyColumns);
  return {
    removed: filterRows(remove, (row) => wasThere[row] === 1 && !isInsertedAgain(row)),
    added: filterRows(insert, (row) => isAlreadyThere[row] === 0),
  };
}
