import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { profileData } from '../../model/data/profile.js';
import { suggestModel } from '../../model/data/suggest-model.js';
import { Survey } from '../../model/data/survey.js';
import type { ModelSource } from '../../model/model.js';
import { type ModelOutline, outlineModel } from '../../model/view/outline.js';
import { type ModelTrace, type TraceRequest, traceTriple } from '../../model/view/trace.js';
import { analyzerNamed } from '../../search/text/analysis/analyzers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { DEFAULT_QUADS_PER_STEP, type Store } from '../../store/store.js';
import { routingContext } from '../indexes/index-steps.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import type { ActiveModel, Models } from './models.js';

export interface ModelChoice {
  /** A model to look at in place of the one in force. A bad one throws a `ModelError`. */
  readonly model?: ModelSource;
}

/** Looks at models beside the store's data. It changes nothing, and its answers are plain data. */
export class ModelTools {
  readonly #store: Store;
  readonly #models: Models;

  constructor(store: Store, models: Models) {
    this.#store = store;
    this.#models = models;
  }

  /** The model's nodes, for `drawModel` or a drawing of your own. */
  graph(choice: ModelChoice = {}): Promise<ModelOutline> {
    return this.#store.read(async (snapshot) => outlineModel((await this.#chosen(choice, snapshot)).model));
  }

  /**
   * Which indexes get a triple, and what stops it on the way to the others.
   * @example
   * const { indexes } = await repository.modelTools.trace({ triple: '<urn:emma> rdfs:label "Emma"@en' });
   */
  trace(request: TraceRequest & ModelChoice & DeadlineOptions): Promise<ModelTrace> {
    return this.#store.read(async (snapshot) => {
      const active = await this.#chosen(request, snapshot);
      const { timeoutMs = (await this.#models.storedIn(snapshot)).model.settings.timeoutQuery * 1000, signal } =
        request;
      const routing = routingContext(active, new Deadline({ timeoutMs, signal }), DEFAULT_QUADS_PER_STEP);
      return traceTriple(active.model, request, { ...routing, snapshot, prefixes: await defaultPrefixes(snapshot) });
    });
  }

  /** The text of a commented model that fits the data. It reads every statement once. */
  suggest(options: DeadlineOptions = {}): Promise<string> {
    return this.#store.read(async (snapshot) => {
      const profile = await profileData(new Survey(snapshot, new Deadline(options)));
      return suggestModel(profile, await defaultPrefixes(snapshot), (tag) => analyzerNamed(tag) !== undefined);
    });
  }

  async #chosen({ model }: ModelChoice, snapshot: Snapshot): Promise<ActiveModel> {
    return model ? this.#models.compile(model) : this.#models.of(snapshot);
  }
}
