/** Checks one version of a store from its blocks up. It only reads. */
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { StorageError } from '../../base/errors.js';
import type { IndexKeeper } from '../../model/index-keeper.js';
import type { IndexNode } from '../../model/node-kind.js';
import type { RoutingContext } from '../../model/routing/store-change.js';
import type { Backend } from '../../storage/backends/backend.js';
import { NodeCache } from '../../storage/blocks/node-cache.js';
import { NodeSource } from '../../storage/blocks/node-source.js';
import { accountForBlocks } from '../../storage/check/account-for-blocks.js';
import { treeFaults } from '../../storage/check/check-tree.js';
import { withSource } from '../../storage/section.js';
import { dictionaryFaults, quadOrderFaults } from '../../store/check-core.js';
import { Snapshot } from '../../store/snapshot.js';
import { routingContext } from '../indexes/index-steps.js';
import { storedIndexes } from '../live-model/stored-model.js';
import type { Reader } from '../reads/reader.js';
import { indexFaults } from './check-index.js';
import { termUsesIn } from './held-terms.js';

const CACHE_BYTES = 64 * 2 ** 20;
const MOST_PROBLEMS_PER_PART = 10;

export interface VerifyProblem {
  /** Such as `the dictionary` or `the index titles`. */
  readonly part: string;
  readonly problem: string;
}

export interface VerifyReport {
  /** Empty if the store is sound. */
  readonly problems: readonly VerifyProblem[];
  readonly quads: number;
  readonly terms: number;
  /** 0 if damage kept them from being counted. */
  readonly blocks: number;
  /** The names of those that were compared with a rebuild. */
  readonly indexes: readonly string[];
}

export type VerifyOptions = Pick<DeadlineOptions, 'signal'>;

interface VerifyParts {
  readonly reader: Reader;
  readonly backend: Backend;
  readonly keepers: readonly IndexKeeper[];
  readonly quadsPerStep: number;
  readonly openScratch: () => Promise<Backend>;
}

export function runVerify(parts: VerifyParts, options: VerifyOptions): Promise<VerifyReport> {
  const { reader, quadsPerStep } = parts;
  return reader.run(options, async (snapshot, lease) => {
    const active = await reader.models.of(snapshot);
    const context = routingContext(active, new Deadline({ signal: lease }), quadsPerStep);
    const report = await verify(snapshot, storedIndexes(active.model), context, parts);
    context.deadline.check();
    return report;
  });
}

async function verify(
  leased: Snapshot,
  indexes: readonly IndexNode[],
  context: RoutingContext,
  { backend, keepers, openScratch }: VerifyParts,
): Promise<VerifyReport> {
  const { deadline } = context;
  const pause = () => deadline.pause();
  // A cache of its own, since the store's may hold a good copy of a block that has gone bad.
  const source = new NodeSource(backend, new NodeCache(CACHE_BYTES), leased.emptySection().source.limits);
  const snapshot = new Snapshot(source, withSource(leased.sections, source));

  const problems: VerifyProblem[] = [];
  const report = { problems, quads: snapshot.quads.size, terms: snapshot.dictionary.size };
  const check = async (part: string, faults: Faults) => {
    for (const problem of await firstFaults(faults)) problems.push({ part, problem });
  };

  await check('the file', await ownRecordFaults(backend));
  // LMDB trusts its own pages, and may end the process on a bad one.
  if (problems.length > 0) return { ...report, blocks: 0, indexes: [] };

  for (const [name, { trees }] of withSource(leased.sections, source.passing())) {
    const index = indexes.find(({ sectionName }) => sectionName === name);
    const owner = index ? `the index ${index.name}` : `the section ${name}`;
    for (const [treeName, tree] of Object.entries(trees)) {
      await check(`${owner}, tree ${treeName}`, treeFaults(tree, pause));
    }
  }
  // All that follows would only trip over the same blocks.
  if (problems.length > 0) return { ...report, blocks: 0, indexes: [] };

  await check('the quads', quadOrderFaults(snapshot.quads, pause));
  await check('the dictionary', dictionaryFaults(snapshot.dictionary, termUsesIn(snapshot), pause));
  const comparable = problems.length === 0 ? indexes : [];
  for (const index of comparable) {
    const scratch = await openScratch();
    try {
      await check(`the index ${index.name}`, indexFaults(index, snapshot, context, scratch));
    } finally {
      await scratch.close();
    }
    for (const keeper of keepers) await check(`the index ${index.name}`, keeper.faultsOf(index, leased, deadline));
  }
  const { blocks, faults } = await accountForBlocks(backend, source, pause);
  await check('the blocks', faults);
  return { ...report, blocks, indexes: comparable.map(({ name }) => name) };
}

async function ownRecordFaults(backend: Backend): Promise<string[]> {
  try {
    await backend.checkOwnRecords?.();
    return [];
  } catch (error) {
    if (error instanceof StorageError) return [error.message];
    throw error;
  }
}

type Faults = AsyncIterable<string> | Iterable<string>;

async function firstFaults(faults: Faults): Promise<string[]> {
  const found: string[] = [];
  for await (const fault of faults) {
    if (found.length === MOST_PROBLEMS_PER_PART) return [...found, 'there is more, which is not listed'];
    found.push(fault);
  }
  return found;
}
