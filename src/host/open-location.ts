/** A location is a folder with a store in it. The store remembers the text of its model and the file that it came from. */
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { DEFAULT_MODEL } from '../model/default-model.js';
import type { ModelSource } from '../model/model.js';
import { describeDiagnostic } from '../model/model-error.js';
import { StorageError } from '../rdf/errors.js';
import { resolveLimits } from '../rdf/limits.js';
import type { JobOptions } from '../repository/live-model/index-jobs.js';
import { Models, type ModelsOptions } from '../repository/models.js';
import { registerPlugins } from '../repository/plugins/register-plugins.js';
import { type StoredModelSource, storedModelSource } from '../repository/live-model/stored-model.js';
import { type LmdbAccess, LmdbBackend } from '../storage/backends/lmdb/lmdb-backend.js';
import { storeFileIn } from '../storage/backends/lmdb/store-file.js';
import type { StorageOptions } from '../storage/storage.js';
import { Store } from '../store/store.js';
import { describeSystemError, isInside, readTextFile } from './files.js';
import { openScratchBackend } from './maintenance/scratch-backend.js';
import type { RemoteOptions } from './remote/node-remote-access.js';

export const DEFAULT_MODEL_FILE = 'repo_model.ttl';

/** `signal` and `onProgress` are for the indexes that a changed model needs built. */
export interface LocationOptions
  extends ModelsOptions, JobOptions, RemoteOptions, Pick<StorageOptions, 'cacheBytes' | 'cacheBudget' | 'leaseBoard'> {
  readonly location: string;
  /** A file's path, or a text. */
  readonly model?: string | ModelSource;
  /** The files or packages of plug-ins. Unlike `plugins`, these can be told to a thread. */
  readonly pluginModules?: readonly string[];
  readonly readOnly?: boolean;
  /** Refuse to create a store, as a read-only open always does. */
  readonly mustExist?: boolean;
  /** Carry on for a writing thread of this process that has died, with the model that is in force. */
  readonly resume?: boolean;
  /** Leave the model in force, whatever its file holds by now. */
  readonly keepModel?: boolean;
}

export interface CheckedModel {
  readonly model?: ModelSource;
  readonly warnings: readonly string[];
}

/** `model` is the one to put in force; without it, the stored one stays. */
export interface OpenLocation extends CheckedModel {
  readonly backend: LmdbBackend;
  readonly openScratch: typeof openScratchBackend;
  readonly storedModel?: ModelSource;
}

export async function openLocation(options: LocationOptions): Promise<OpenLocation> {
  const { location, mustExist } = options;
  const isNew = !storeFileIn(location);
  if (mustExist && isNew) throw new StorageError(`there is no store in ${location}`);
  const named = options.model === undefined ? undefined : await readModel(options.model);
  // Checked first, so that a bad limit, plug-in or model creates nothing.
  resolveLimits(options.limits);
  registerPlugins(options.plugins);
  const checked = named && isNew ? await checkModel(named, options) : undefined;

  const backend = await LmdbBackend.open(location, accessFor(options));
  try {
    const storedModel = await new Store(backend, { leaseBoard: options.leaseBoard }).read(storedModelSource);
    const { model, warnings } =
      checked ??
      (await (named ? unlessSuperseded(named, storedModel, options) : rememberedModel(storedModel, options)));
    return {
      backend,
      openScratch: openScratchBackend,
      storedModel,
      warnings,
      model: model && withPortablePath(model, location),
    };
  } catch (error) {
    await backend.close();
    throw error;
  }
}

/** Reads and compiles a model under the name that the user knows it by. Throws a `ModelError`. */
export async function checkModel(given: string | ModelSource, options: ModelsOptions): Promise<CheckedModel> {
  const model = await readModel(given);
  return { model, warnings: new Models(options).check(model).warnings.map(describeDiagnostic) };
}

async function readModel(given: string | ModelSource): Promise<ModelSource> {
  return typeof given === 'string' ? { text: await readTextFile(given), file: given } : given;
}

/** A model that was sent stays until the file changes, even if the same command line names that file again. */
async function unlessSuperseded(
  source: ModelSource,
  stored: StoredModelSource | undefined,
  options: LocationOptions,
): Promise<CheckedModel> {
  const { text, file } = withPortablePath(source, options.location);
  if (stored?.supersedes !== text || stored.file !== file) return checkModel(source, options);
  const warning = `a model that was sent later is in force in place of ${source.file}; to go back, change that file or give it to "trimaran model apply"`;
  return { warnings: [warning] };
}

function accessFor({ readOnly, leaseBoard, resume }: LocationOptions): LmdbAccess {
  if (!readOnly) return resume ? 'resume' : 'write';
  return leaseBoard ? 'follow' : 'read';
}

async function rememberedModel(stored: StoredModelSource | undefined, options: LocationOptions): Promise<CheckedModel> {
  const { location, readOnly } = options;
  if (!stored && !readOnly) return checkModel(await createModelFile(location), options);
  if (stored?.file === undefined || options.resume || options.keepModel) return { warnings: [] };

  const file = isAbsolute(stored.file) ? stored.file : join(location, stored.file);
  if (!existsSync(file))
    return { warnings: [`the model file ${file} is gone; the store's own copy of it stays in force`] };
  if (!readOnly) return unlessSuperseded(await readModel(file), stored, options);

  const text = await readTextFile(file).catch(() => stored.text);
  const warning = `${file} has changed; that takes effect when the store is next opened for writing, as by "trimaran serve"`;
  return { warnings: text === stored.text || text === stored.supersedes ? [] : [warning] };
}

/** One that the user has already put there is kept. */
async function createModelFile(location: string): Promise<string> {
  const file = join(location, DEFAULT_MODEL_FILE);
  try {
    if (!existsSync(file)) await writeFile(file, DEFAULT_MODEL, { flag: 'wx', flush: true });
    return file;
  } catch (cause) {
    throw new StorageError(`cannot write ${file}: ${describeSystemError(cause)}`, { cause });
  }
}

/** A file inside the location is remembered relative to it, so that it is found in a moved or copied folder too. */
function withPortablePath({ text, file }: ModelSource, location: string): ModelSource {
  if (file === undefined) return { text };
  return { text, file: isInside(location, file) ? relative(location, file) : resolve(file) };
}
