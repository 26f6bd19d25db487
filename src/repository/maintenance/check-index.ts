/** Compares a stored index with a rebuild. That is made in a scratch store, so the real one is only read. */
import type { IndexNode } from '../../model/node-kind.js';
import type { RoutingContext } from '../../model/routing/store-change.js';
import type { Backend } from '../../storage/backends/backend.js';
import { Fingerprint } from '../../storage/check/fingerprint.js';
import { Section, type Sections } from '../../storage/section.js';
import { Storage } from '../../storage/storage.js';
import type { Snapshot } from '../../store/snapshot.js';
import { stepsToRebuild } from '../indexes/index-steps.js';

const SCRATCH_CACHE_BYTES = 64 * 2 ** 20;

export async function* indexFaults(
  index: IndexNode,
  snapshot: Snapshot,
  context: RoutingContext,
  scratch: Backend,
): AsyncGenerator<string> {
  const stored = snapshot.section(index.sectionName);
  const rebuilt = await rebuild(index, snapshot, context, scratch);

  const pause = () => context.deadline.pause();
  const [storedForms, rebuiltForms] = [
    await index.kind.comparableRows?.(index, stored),
    await index.kind.comparableRows?.(index, rebuilt),
  ];
  for (const [name, { layout }] of Object.entries({ ...stored.trees, ...rebuilt.trees })) {
    const found = await Fingerprint.of(stored.tree(name, layout), pause, storedForms?.[name]);
    const expected = await Fingerprint.of(rebuilt.tree(name, layout), pause, rebuiltForms?.[name]);
    const difference = found.differenceFrom(expected, 'a rebuild');
    if (difference) yield `the tree ${name} ${difference}`;
  }
  const [entries, expectedEntries] = [stored, rebuilt].map((section) => index.kind.countEntries(index, section));
  if (entries !== expectedEntries) yield `it counts ${entries} entries, but a rebuild counts ${expectedEntries}`;
}

async function rebuild(index: IndexNode, snapshot: Snapshot, context: RoutingContext, scratch: Backend) {
  const storage = new Storage(scratch, { cacheBytes: SCRATCH_CACHE_BYTES });
  const draft = storage.draft();
  const alone = (section: Section): Sections => new Map([[index.sectionName, section]]);

  let section = new Section(storage.source);
  let appliedSinceSpill = 0;
  for await (const { step } of stepsToRebuild(index, snapshot, context)) {
    if (!step) continue;
    section = await step.applyTo(section);
    appliedSinceSpill += step.size;
    if (appliedSinceSpill < context.quadsPerStep) continue;
    [section] = (await draft.spill(alone(section))).values();
    appliedSinceSpill = 0;
  }
  return section;
}
