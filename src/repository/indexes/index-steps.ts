/** Every index changes by these steps, in a commit and in a rebuild alike. */
import type { Deadline } from '../../base/deadline.js';
import { TrimaranError } from '../../base/errors.js';
import type { IndexNode, SolutionChange } from '../../model/node-kind.js';
import { Route } from '../../model/routing/route.js';
import { SolutionRoute } from '../../model/routing/solution-route.js';
import type { RoutingContext, StoreChange } from '../../model/routing/store-change.js';
import type { Section } from '../../storage/section.js';
import { NO_QUADS } from '../../store/quads/quad-orders.js';
import type { QuadChanges } from '../../store/quads/quad-set.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { ActiveModel } from '../live-model/models.js';

export interface IndexStep {
  /** In quads or solutions. */
  readonly size: number;
  applyTo(section: Section): Promise<Section> | Section;
}

/** One without a step only tells how far the work is. */
export interface RebuildProgress {
  readonly step?: IndexStep;
  readonly done: number;
  readonly total: number;
}

/** The model's own queries may call functions, but cannot search the indexes that they define. */
export function routingContext({ extensions }: ActiveModel, deadline: Deadline, quadsPerStep: number): RoutingContext {
  return { deadline, quadsPerStep, extensions: extensions.map(({ functions }) => ({ functions })) };
}

export async function* stepsToFollow(
  index: IndexNode,
  change: StoreChange,
  context: RoutingContext,
): AsyncGenerator<IndexStep> {
  if (!index.solutions) {
    for await (const piece of new Route(index, context).follow(change)) {
      yield quadStep(index, piece, change.after, context);
    }
    return;
  }
  const route = new SolutionRoute(index.solutions, context);
  const needsRebuild = await route.needsRebuild(change);
  if (needsRebuild) yield { size: 0, applyTo: () => change.after.emptySection() };
  for await (const piece of needsRebuild ? route.rebuild(change.after) : route.follow(change)) {
    yield solutionStep(index, piece);
  }
}

/** To be applied to an empty section. */
export async function* stepsToRebuild(
  index: IndexNode,
  snapshot: Snapshot,
  context: RoutingContext,
): AsyncGenerator<RebuildProgress> {
  if (!index.solutions) {
    for await (const { admitted, done, total } of new Route(index, context).rebuild(snapshot)) {
      yield { step: quadStep(index, { removed: NO_QUADS, added: admitted }, snapshot, context), done, total };
    }
    return;
  }
  // The number of solutions is not known beforehand, so each counts as one of the store's quads.
  const total = snapshot.quads.size;
  let found = 0;
  yield { done: 0, total };
  for await (const piece of new SolutionRoute(index.solutions, context).rebuild(snapshot)) {
    found += piece.added.size;
    yield { step: solutionStep(index, piece), done: Math.min(found, total), total };
  }
  if (found < total) yield { done: total, total };
}

function quadStep(index: IndexNode, changes: QuadChanges, snapshot: Snapshot, { deadline }: RoutingContext): IndexStep {
  const size = changes.added.size + changes.removed.size;
  return {
    size,
    applyTo: (section) => (size === 0 ? section : index.kind.apply(index, section, { ...changes, snapshot, deadline })),
  };
}

function solutionStep(index: IndexNode, change: SolutionChange): IndexStep {
  return {
    size: change.cleared.size + change.added.size,
    applyTo(section) {
      if (index.kind.applySolutions) return index.kind.applySolutions(index, section, change);
      throw new TrimaranError(`the node kind <${index.kind.type}> defines solutions, but has no applySolutions`);
    },
  };
}
