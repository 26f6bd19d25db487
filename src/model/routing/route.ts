import type { Query } from '../../sparql/algebra/algebra.js';
import { filterRows, rowsOf, sliceRows } from '../../storage/rows/rows.js';
import { NO_QUADS, OBJECT, PREDICATE, PSOG, type QuadRows, SUBJECT } from '../../store/quads/quad-orders.js';
import { quadsStartingWith, unionOf, without } from '../../store/quads/quad-rows.js';
import type { IdPattern, QuadChanges } from '../../store/quads/quad-set.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { IndexNode } from '../node-kind.js';
import type { TripleFilter } from '../triple-filter.js';
import { applyFilter, distinctIds, idsOfIris, keepListed, typedAmong, type TypeFilter } from './apply-filter.js';
import { predicatesPassing, typeFiltersIn } from './filter-shape.js';
import { inSteps } from './in-steps.js';
import { predicatesReturned, quadsWithChangedRows, returnedAmong, returnsEverything } from './reindex-query.js';
import type { RoutingContext, StoreChange } from './store-change.js';

/** One step of a rebuild. */
export interface RebuildStep {
  readonly admitted: QuadRows;
  /** How many quads have been looked at so far, out of `total`. */
  readonly done: number;
  readonly total: number;
}

/**
 * Which quads one index holds: those that pass its filters and that its reindex query returns. It keeps no state, so
 * following changes cannot drift from a rebuild: both ask `#admit`.
 */
export class Route {
  readonly #filter: TripleFilter;
  readonly #query: Query | undefined;

  constructor(
    { admits, reindexQuery }: Pick<IndexNode, 'admits' | 'reindexQuery'>,
    private readonly context: RoutingContext,
  ) {
    this.#query = reindexQuery && !returnsEverything(reindexQuery.query) ? reindexQuery.query : undefined;
    const predicates = this.#query && predicatesReturned(this.#query);
    this.#filter = predicates ? { kind: 'all', filters: [{ kind: 'predicate', predicates }, admits] } : admits;
  }

  /** Exactly the quads that enter and leave the index, each once, in sorted pieces. A piece may be empty. */
  async *follow(change: StoreChange): AsyncGenerator<QuadChanges> {
    const { before, after } = change;
    for await (const { removed, added } of change.pieces()) {
      yield { removed: await this.#admit(removed, before), added: await this.#admit(added, after) };
    }

    const affected = await this.#affectedQuads(change);
    for (let start = 0; start < affected.size; start += this.context.quadsPerStep) {
      const quads = sliceRows(affected, start, Math.min(affected.size, start + this.context.quadsPerStep));
      const [wereIn, areIn] = [await this.#admit(quads, before), await this.#admit(quads, after)];
      yield { removed: without(wereIn, areIn), added: without(areIn, wereIn) };
    }
  }

  /** All quads that the index holds, each once, in sorted pieces. */
  async *rebuild(snapshot: Snapshot): AsyncGenerator<RebuildStep> {
    const { patterns, total } = await this.#rangesToScan(snapshot);
    let done = 0;
    yield { admitted: NO_QUADS, done, total }; // so that the size of the work is known before its first step
    for await (const { added } of inSteps(scan(snapshot, patterns), this.context.quadsPerStep)) {
      done += added.size;
      yield { admitted: await this.#admit(unionOf([added]), snapshot), done, total };
    }
  }

  async #admit(quads: QuadRows, snapshot: Snapshot): Promise<QuadRows> {
    if (quads.size === 0) return quads;
    await this.context.deadline.pause();
    const passed = await applyFilter(this.#filter, quads, snapshot);
    return this.#query ? returnedAmong(this.#query, passed, snapshot, this.context) : passed;
  }

  /** The quads that both versions hold, but that the change may have let in or shut out. */
  async #affectedQuads(change: StoreChange): Promise<QuadRows> {
    if (change.before.quads.size === 0) return NO_QUADS;
    const found: QuadRows[] = [];
    for await (const quads of this.#candidates(change)) {
      const isStillThere = await change.after.quads.has(quads);
      found.push(filterRows(quads, (row) => isStillThere[row] === 1));
      await this.context.deadline.pause();
    }
    return unionOf(found);
  }

  async *#candidates(change: StoreChange): AsyncGenerator<QuadRows> {
    for (const filter of typeFiltersIn(this.#filter)) yield* quadsOfRetypedSubjects(filter, change);
    if (this.#query) yield* quadsWithChangedRows(this.#query, change, this.context);
  }

  async #rangesToScan(snapshot: Snapshot): Promise<{ patterns: IdPattern[]; total: number }> {
    const predicates = predicatesPassing(this.#filter);
    if (!predicates) return { patterns: [{}], total: snapshot.quads.size };
    const ids = distinctIds(await idsOfIris(predicates, snapshot)).filter((id) => id !== NO_TERM);
    let total = 0;
    for (const id of ids) total += await snapshot.quads.tree(PSOG).count({ ids: [id] });
    return { patterns: Array.from(ids, (predicate) => ({ predicate })), total };
  }
}

async function* scan(snapshot: Snapshot, patterns: readonly IdPattern[]): AsyncGenerator<QuadChanges> {
  for (const pattern of patterns) {
    for await (const added of snapshot.quads.match(pattern)) yield { removed: NO_QUADS, added };
  }
}

/** The earlier quads of the subjects that got their first listed type, or lost their last. */
async function* quadsOfRetypedSubjects(filter: TypeFilter, change: StoreChange): AsyncGenerator<QuadRows> {
  const { before, after } = change;
  const [predicate, types] = [await idsOfIris([filter.predicate], after), await after.idsOf(filter.types)];
  const typingsAmong = (quads: QuadRows) => keepListed(keepListed(quads, PREDICATE, predicate), OBJECT, types);

  for await (const { removed, added } of change.pieces()) {
    const subjects = distinctIds(unionOf([removed, added].map(typingsAmong)).columns[SUBJECT]);
    if (subjects.length === 0) continue;
    const wereTyped = rowsOf([await typedAmong(filter, subjects, before)]);
    const areTyped = rowsOf([await typedAmong(filter, subjects, after)]);
    yield await quadsStartingWith(before.quads, without(wereTyped, areTyped));
    yield await quadsStartingWith(before.quads, without(areTyped, wereTyped));
  }
}
