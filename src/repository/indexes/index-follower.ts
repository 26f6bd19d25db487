import { inPieces } from '../../model/routing/in-steps.js';
import type { StoreChange } from '../../model/routing/store-change.js';
import type { Follower } from '../../store/write/transaction.js';
import type { Models } from '../live-model/models.js';
import { storedIndexes } from '../live-model/stored-model.js';
import { routingContext, stepsToFollow } from './index-steps.js';

/** Each piece of a load rewrites most leaves of a text index, which itself cuts a piece that has much text. */
const STEPS_PER_PIECE = 5;

/** Keeps the indexes of a transaction's model in step with its quads. */
export function indexFollower(models: Models): Follower {
  return async (before, after, changes, deadline, { quadsPerStep, spill }) => {
    const active = await models.of(after);
    const context = routingContext(active, deadline, quadsPerStep);
    const change: StoreChange = { before, after, pieces: () => inPieces(changes, STEPS_PER_PIECE * quadsPerStep) };
    let snapshot = after;
    let appliedSinceSpill = 0;
    for (const index of storedIndexes(active.model)) {
      const name = index.sectionName;
      snapshot = snapshot.withSection(name, snapshot.section(name));
      for await (const step of stepsToFollow(index, change, context)) {
        if (appliedSinceSpill >= quadsPerStep) {
          snapshot = await spill(snapshot);
          appliedSinceSpill = 0;
        }
        snapshot = snapshot.withSection(name, await step.applyTo(snapshot.section(name)));
        appliedSinceSpill += step.size;
      }
    }
    return snapshot;
  };
}
