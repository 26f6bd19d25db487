import type { Query } from '../../sparql/algebra/algebra.js';
import { type Batch, columnOf, concatBatches, filterBatch, sliceBatch } from '../../sparql/batch.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import { groupedBySize } from '../../storage/rows/in-steps.js';
import type { Snapshot } from '../../store/snapshot.js';
import { FIRST_LOCAL_ID } from '../../store/terms/dictionary.js';
import type { SolutionChange, SolutionSource } from '../node-kind.js';
import { changedSolutions, readsChangedQuad } from './changed-solutions.js';
import { distinctSolutions } from './match-trigger.js';
import { lookUpVariables } from './query-shape.js';
import { QueryVersion } from './query-version.js';
import type { RoutingContext, StoreChange } from './store-change.js';
import { deltaPlanOf } from './write-cost.js';

const NO_SOLUTIONS: Batch = { size: 0, columns: new Map() };

/**
 * Which solutions an index of a query's solutions holds. Delta rules only find the keys that a change touches. Their
 * solutions are then asked for anew, so nothing is counted up and down that could drift from a rebuild.
 */
export class SolutionRoute {
  readonly #query: Query;
  readonly #keys: readonly string[];
  readonly #lookUpKeys: readonly string[];

  constructor(
    { query: { query }, keys }: SolutionSource,
    private readonly context: RoutingContext,
  ) {
    this.#query = query;
    this.#keys = keys;
    this.#lookUpKeys = lookUpVariables(query).filter((name) => keys.includes(name));
  }

  /** Whether the index must be rebuilt instead of following this change, or is cheaper to. */
  async needsRebuild(change: StoreChange): Promise<boolean> {
    const isAllNew = change.before.quads.size === 0 || change.after.quads.size === 0;
    return (isAllNew || !this.#hasDeltaRules()) && readsChangedQuad(this.#query, change);
  }

  /** For a change that needs no rebuild. */
  async *follow(change: StoreChange): AsyncGenerator<SolutionChange> {
    if (!this.#hasDeltaRules()) return;
    const { deadline, quadsPerStep } = this.context;
    const version = new QueryVersion(this.#query, change.after, this.context);
    const touched = await this.#touchedKeys(change, version.terms);
    for (let start = 0; start < touched.size; start += quadsPerStep) {
      const cleared = sliceBatch(touched, start, Math.min(touched.size, start + quadsPerStep));
      const added = this.#withKeysAmong(await version.near(cleared), cleared);
      yield { cleared, added, terms: version.terms, deadline };
    }
  }

  async *rebuild(snapshot: Snapshot): AsyncGenerator<SolutionChange> {
    const { deadline, quadsPerStep } = this.context;
    const version = new QueryVersion(this.#query, snapshot, this.context);
    for await (const batches of groupedBySize(version.stream(), ({ size }) => size, quadsPerStep)) {
      yield { cleared: NO_SOLUTIONS, added: concatBatches(batches), terms: version.terms, deadline };
    }
  }

  #hasDeltaRules(): boolean {
    return this.#lookUpKeys.length > 0 && deltaPlanOf(this.#query).obstacles.length === 0;
  }

  async #touchedKeys(change: StoreChange, terms: QueryTerms): Promise<Batch> {
    const found: Batch[] = [];
    for await (const changed of changedSolutions(this.#query, change, this.context)) {
      const columns = new Map<string, Uint32Array>();
      for (const key of this.#keys) {
        const ids = columnOf(changed.batch, key);
        const hasLocalIds = ids.some((id) => id >= FIRST_LOCAL_ID);
        columns.set(key, hasLocalIds ? await terms.idsOf(await changed.terms.termsOf(ids)) : ids);
      }
      found.push(distinctSolutions({ size: changed.batch.size, columns }));
    }
    return distinctSolutions(concatBatches(found));
  }

  /** A look-up cannot use a computed key, so it also finds solutions that differ in that one. */
  #withKeysAmong(solutions: Batch, wanted: Batch): Batch {
    if (this.#lookUpKeys.length === this.#keys.length) return solutions;
    const keysIn = (batch: Batch) => {
      const columns = this.#keys.map((key) => columnOf(batch, key));
      return Array.from({ length: batch.size }, (_, row) => columns.map((column) => column[row]).join());
    };
    const [own, allowed] = [keysIn(solutions), new Set(keysIn(wanted))];
    return filterBatch(solutions, (row) => allowed.has(own[row]));
  }
}
