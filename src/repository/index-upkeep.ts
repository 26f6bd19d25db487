/** Every index changes here, in a commit and in a rebuild alike. */
import type { IndexNode } from '../model/node-kind.js';
import { Route } from '../model/routing/route.js';
import type { RoutingContext, StoreChange } from '../model/routing/store-change.js';
import type { Section } from '../storage/section.js';
import type { Deadline } from '../store/deadline.js';
import type { QuadChanges } from '../store/quad-set.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Follower } from '../store/transaction.js';
import type { ActiveModel, Models } from './models.js';
import { storedIndexes } from './live-model/stored-model.js';

/** Keeps the indexes of a transaction's model in step with its quads. */
export function indexFollower(models: Models, quadsPerStep: number): Follower {
  return async (before, after, changes, deadline) => {
    const active = await models.of(after);
    const context = routingContext(active, deadline, quadsPerStep);
    const change: StoreChange = { before, after, pieces: () => [changes] };
    let snapshot = after;
    for (const index of storedIndexes(active.model)) {
      let section = after.section(index.sectionName);
      for await (const piece of new Route(index, context).follow(change)) {
        section = await applyToIndex(index, section, piece, after, deadline);
      }
      snapshot = snapshot.withSection(index.sectionName, section);
    }
    return snapshot;
  };
}

export async function applyToIndex(
  index: IndexNode,
  section: Section,
  changes: QuadChanges,
  snapshot: Snapshot,
  deadline: Deadline,
): Promise<Section> {
  if (changes.added.size + changes.removed.size === 0) return section;
  return index.kind.apply(index, section, { ...changes, snapshot, deadline });
}

/** The model's own queries may call functions, but cannot search the indexes that they define. */
export function routingContext({ extensions }: ActiveModel, deadline: Deadline, quadsPerStep: number): RoutingContext {
  return { deadline, quadsPerStep, extensions: extensions.map(({ functions }) => ({ functions })) };
}
