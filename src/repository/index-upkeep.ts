import type { RoutingContext, StoreChange } from '../model/routing/store-change.js';
import type { Deadline } from '../store/deadline.js';
import type { Follower } from '../store/transaction.js';
import { stepsToFollow } from './index-steps.js';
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
      for await (const step of stepsToFollow(index, change, context)) section = await step.applyTo(section);
      snapshot = snapshot.withSection(index.sectionName, section);
    }
    return snapshot;
  };
}

/** The model's own queries may call functions, but cannot search the indexes that they define. */
export function routingContext({ extensions }: ActiveModel, deadline: Deadline, quadsPerStep: number): RoutingContext {
  return { deadline, quadsPerStep, extensions: extensions.map(({ functions }) => ({ functions })) };
}
