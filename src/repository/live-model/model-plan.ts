/** What putting a model in force would do. */
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { Survey } from '../../model/data/survey.js';
import type { IndexKeeper } from '../../model/index-keeper.js';
import { type Diagnostic, ModelError } from '../../model/model-error.js';
import type { Model, ModelSource } from '../../model/model.js';
import type { IndexNode } from '../../model/node-kind.js';
import { reviewModel } from '../../model/review-model.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Models } from './models.js';

/** Indexes are given by name. The lists of a model that is not valid are empty. */
export interface ModelPlan {
  readonly valid: boolean;
  /** Errors and warnings, in document order. */
  readonly diagnostics: readonly Diagnostic[];
  /** Their contents are there already, perhaps under another name. */
  readonly kept: readonly string[];
  /** New, or changed. */
  readonly built: readonly string[];
  /** Gone from the model. */
  readonly dropped: readonly string[];
}

export interface PlanModelOptions extends DeadlineOptions {
  /** Gives only the compiler's warnings. Finding what no data has may read every literal. */
  readonly skipReview?: boolean;
}

export async function planModel(
  source: ModelSource,
  { models, keepers }: { readonly models: Models; readonly keepers: readonly IndexKeeper[] },
  snapshot: Snapshot,
  options: PlanModelOptions,
): Promise<ModelPlan> {
  let model: Model;
  try {
    model = await models.check(source);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { valid: false, diagnostics: error.diagnostics, kept: [], built: [], dropped: [] };
  }

  const survey = snapshot.quads.size > 0 ? new Survey(snapshot, new Deadline(options)) : undefined;
  const { model: current } = await models.storedIn(snapshot);
  const isThere = ({ sectionName }: IndexNode) =>
    snapshot.sections.has(sectionName) || current.indexes.some((index) => index.sectionName === sectionName);
  const goesOn = ({ name, sectionName }: IndexNode) =>
    model.indexes.some((index) => index.name === name || index.sectionName === sectionName);
  const warnings = options.skipReview ? model.warnings : await reviewModel(model, survey);
  const refusals = model.indexes.flatMap((index) => {
    const causes = keepers.flatMap((keeper) => keeper.refusalOf(index) ?? []);
    return causes.map((cause): Diagnostic => ({ ...index.place, severity: 'warning', cause }));
  });
  return {
    valid: true,
    diagnostics: [...warnings, ...refusals].sort((left, right) => (left.line ?? 0) - (right.line ?? 0)),
    kept: namesOf(model.indexes.filter(isThere)),
    built: namesOf(model.indexes.filter((index) => !isThere(index))),
    dropped: namesOf(current.indexes.filter((index) => !goesOn(index))),
  };
}

function namesOf(indexes: readonly IndexNode[]): string[] {
  return indexes.map(({ name }) => name);
}
