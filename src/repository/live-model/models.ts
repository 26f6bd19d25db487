import { UsageError } from '../../base/errors.js';
import { type Limits, resolveLimits } from '../../base/limits.js';
import { compileModel } from '../../model/compile-model.js';
import type { SchemaCheck } from '../../model/compiler/schema-faults.js';
import { DEFAULT_MODEL } from '../../model/default-model.js';
import { indexChoice } from '../../model/index-choice.js';
import type { Model, ModelSource } from '../../model/model.js';
import type { Surroundings } from '../../model/node-kind.js';
import type { Extension } from '../../sparql/extension.js';
import { NO_REMOTE_ACCESS, type RemoteAccess } from '../../sparql/remote/remote-access.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Plugin } from '../plugins/plugin.js';
import { registerPlugins, type Registry } from '../plugins/register-plugins.js';
import { builtInSchemasDigest } from './schemas-digest.js';
import { hasMetSchemas, isSameSource, missingIndexes, storedModelSource } from './stored-model.js';

/** Around a change of model, snapshots of the old and of the new one are read side by side. */
const MODELS_REMEMBERED = 4;

/** `functions`, `aggregates` and `parsers` make one more plug-in. */
export interface ModelsOptions extends Pick<Plugin, 'functions' | 'aggregates' | 'parsers'> {
  /** The directory that the model's templates refer to. */
  readonly location?: string;
  /** Node kinds, functions, aggregates and parsers besides the built-in ones. */
  readonly plugins?: readonly Plugin[];
  /** What SERVICE, LOAD and JSON-LD contexts reach. Without it, nothing. */
  readonly remote?: RemoteAccess;
  /** For a reader that only looks at models: it opens a store whose indexes await a build, as after an upgrade. */
  readonly allowMissingIndexes?: boolean;
  /** Those that differ from the defaults. */
  readonly limits?: Partial<Limits>;
}

/** A model, and what the query engine is given under it. */
export interface ActiveModel {
  readonly model: Model;
  readonly extensions: readonly Extension[];
  readonly remote: RemoteAccess;
  readonly aggregates: Registry['aggregates'];
  readonly parsers: Registry['parsers'];
  readonly limits: Limits;
}

/** Tells the model of each snapshot. So a reader follows the writer's changes of model without being told. */
export class Models {
  readonly remote: RemoteAccess;
  readonly registry: Registry;
  readonly limits: Limits;
  readonly #surroundings: Surroundings | undefined;
  #recent: ActiveModel[] = [];
  #override: ModelSource | undefined;
  #inUse: ActiveModel | undefined;
  /** The snapshots that were found to have that model and its indexes. */
  #checked = new WeakSet<Snapshot>();

  /** @param readLatest Only a repository has it. */
  constructor(
    private readonly options: ModelsOptions,
    readLatest?: Surroundings['readLatest'],
  ) {
    this.remote = options.remote ?? NO_REMOTE_ACCESS;
    this.#surroundings = readLatest && { remote: this.remote, readLatest };
    this.registry = registerPlugins(pluginsOf(options));
    this.limits = resolveLimits(options.limits);
  }

  /** That of the snapshot that was last read or written. */
  get inUse(): Model | undefined {
    return this.#inUse?.model;
  }

  /** Of the schemas that models are checked against. There is none once a plug-in brings its own. */
  get schemasDigest(): string | undefined {
    return this.options.plugins?.some(({ kinds }) => kinds?.length) ? undefined : builtInSchemasDigest();
  }

  /** Compiles without remembering, so that a stream of drafts does not push out the model in force. */
  async check(source: ModelSource): Promise<Model> {
    const { schemaFaults } = await import('../../model/compiler/schema-faults.js');
    return this.#compileWith(schemaFaults, source);
  }

  compile(source: ModelSource): Promise<ActiveModel> {
    return this.#activate(source, () => this.check(source));
  }

  #compileWith(schemaFaults: SchemaCheck, source: ModelSource): Model {
    return compileModel(source, { kinds: this.registry.kinds, location: this.options.location, schemaFaults });
  }

  async #activate(source: ModelSource, compile: () => Model | Promise<Model>): Promise<ActiveModel> {
    const active = this.#remembered(source) ?? this.#remember(await compile());
    for (const index of active.model.indexes) await index.kind.prepare?.(index, this.#surroundings);
    return active;
  }

  #remembered(source: ModelSource): ActiveModel | undefined {
    return this.#recent.find(({ model }) => isSameSource(model.source, source));
  }

  #remember(model: Model): ActiveModel {
    const rival = this.#remembered(model.source); // compiled by another call meanwhile
    if (rival) return rival;
    const { kinds, extensions, aggregates, parsers } = this.registry;
    const ofKinds = kinds.map((kind) => kind.extension(indexChoice(model, kind)));
    const active = {
      model,
      extensions: [...ofKinds, ...extensions],
      remote: this.remote,
      aggregates,
      parsers,
      limits: this.limits,
    };
    this.#recent = [active, ...this.#recent].slice(0, MODELS_REMEMBERED);
    return active;
  }

  /** The model that the store remembers, whether or not its indexes have been built. */
  async storedIn(snapshot: Snapshot): Promise<ActiveModel> {
    const stored = await storedModelSource(snapshot);
    if (stored && !hasMetSchemas(snapshot, this.schemasDigest)) return this.compile(stored);
    // It is known to meet the schemas, so ajv need not load.
    const source = stored ?? { text: DEFAULT_MODEL };
    return this.#activate(source, () => this.#compileWith(() => [], source));
  }

  /** The model by which to read or write this snapshot. */
  async of(snapshot: Snapshot): Promise<ActiveModel> {
    if (this.#inUse && this.#checked.has(snapshot)) return this.#inUse;
    const active = await (this.#override ? this.compile(this.#override) : this.storedIn(snapshot));
    if (active !== this.#inUse) this.#switchTo(active);
    const needsIndexes = snapshot.quads.size > 0 && !this.options.allowMissingIndexes;
    const missing = needsIndexes ? missingIndexes(active.model, snapshot) : [];
    if (missing.length === 0) {
      this.#checked.add(snapshot);
      return active;
    }
    throw new UsageError(
      `the model needs indexes that the store does not have: ${missing.map(({ name }) => name).join(', ')}. Open the store for writing with this model to build them`,
      { place: { file: active.model.source.file } },
    );
  }

  /** For a reader that cannot store the model that it was given. */
  override(source: ModelSource): void {
    this.#override = source;
    this.#checked = new WeakSet();
  }

  #switchTo(active: ActiveModel): void {
    for (const index of this.#inUse?.model.indexes ?? []) index.kind.release?.(index);
    this.#inUse = active;
    this.#checked = new WeakSet();
  }
}

function pluginsOf({ plugins = [], functions, aggregates, parsers }: ModelsOptions): readonly Plugin[] {
  if (!functions && !aggregates && !parsers) return plugins;
  return plugins.concat({ name: 'options', functions, aggregates, parsers });
}
