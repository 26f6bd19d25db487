/** A store remembers the text of its model. In a folder it also follows the file that this came from. */
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { StorageError } from '../../base/errors.js';
import { resolveLimits } from '../../base/limits.js';
import { DEFAULT_MODEL } from '../../model/default-model.js';
import { describeDiagnostic } from '../../model/model-error.js';
import type { ModelSource } from '../../model/model.js';
import type { JobOptions } from '../../repository/indexes/index-jobs.js';
import { Models, type ModelsOptions } from '../../repository/live-model/models.js';
import { type StoredModelSource, storedModelSource } from '../../repository/live-model/stored-model.js';
import { registerPlugins } from '../../repository/plugins/register-plugins.js';
import type { Backend } from '../../storage/backends/backend.js';
import type { StorageOptions } from '../../storage/storage.js';
import { Store } from '../../store/store.js';
import { describeSystemError, isInside, readTextFile } from '../files.js';
import { openScratchBackend } from '../maintenance/scratch-backend.js';
import type { RemoteOptions } from '../remote/node-remote-access.js';
import { folderOf, locationAt } from './location-at.js';
import type { StoreOpenOptions, Location } from './location.js';
import { DEFAULT_MODEL_FILE } from './store-files.js';

/** `signal` and `onProgress` are for the indexes that a changed model needs built. */
export interface LocationOptions
  extends
    ModelsOptions,
    JobOptions,
    RemoteOptions,
    StoreOpenOptions,
    Pick<StorageOptions, 'cacheBytes' | 'cacheBudget'> {
  /** A folder, or a MongoDB address. */
  readonly location: string;
  /** A file's path, or a text. */
  readonly model?: string | ModelSource;
  /** The files or packages of plug-ins. Unlike `plugins`, these can be told to a thread. */
  readonly pluginModules?: readonly string[];
  /** Leave the model in force, whatever its file holds by now. */
  readonly keepModel?: boolean;
}

export interface CheckedModel {
  readonly model?: ModelSource;
  readonly warnings: readonly string[];
}

/** `model` is the one to put in force; without it, the stored one stays. */
export interface OpenLocation extends CheckedModel {
  readonly backend: Backend;
  readonly openScratch: typeof openScratchBackend;
  readonly storedModel?: ModelSource;
}

export async function openLocation(options: LocationOptions): Promise<OpenLocation> {
  const location = locationAt(options.location);
  const link = await location.connect?.();
  return openStoreAt(location, options).finally(() => link?.close());
}

async function openStoreAt(location: Location, options: LocationOptions): Promise<OpenLocation> {
  const isNew = !(await location.hasStore());
  if (options.mustExist && isNew) throw new StorageError(`there is no store in ${location.name}`);
  const named = options.model === undefined ? undefined : await readModel(options.model);
  // Checked first, so that a bad limit, plug-in or model creates nothing.
  resolveLimits(options.limits);
  registerPlugins(options.plugins);
  const checked = named && isNew ? await checkModel(named, options) : undefined;

  const backend = await location.open(options);
  try {
    const storedModel = await new Store(backend, { leaseBoard: options.leaseBoard }).read(storedModelSource);
    const opened = { backend, openScratch: openScratchBackend, storedModel };
    if (location.folder === undefined) return { ...opened, ...(await sharedModel(named, storedModel, options)) };
    const { model, warnings } =
      checked ??
      (await (named ? unlessSuperseded(named, storedModel, options) : rememberedModel(storedModel, options)));
    return { ...opened, warnings, model: model && withPortablePath(model, location.folder) };
  } catch (error) {
    await backend.close();
    throw error;
  }
}

/** Reads and compiles a model under the name that the user knows it by. Throws a `ModelError`. */
export async function checkModel(given: string | ModelSource, options: ModelsOptions): Promise<CheckedModel> {
  const model = await readModel(given);
  const models = new Models({ ...options, location: folderOf(options.location) });
  const { warnings } = await models.check(model);
  return { model, warnings: warnings.map(describeDiagnostic) };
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

/** Each server may have another file, or none. So a named model only ever takes the place of the default one. */
async function sharedModel(
  named: ModelSource | undefined,
  stored: StoredModelSource | undefined,
  options: LocationOptions,
): Promise<CheckedModel> {
  if (!named || named.text === stored?.text) return { warnings: [] };
  const { warnings } = await checkModel(named, options);
  const [model, given] = [{ text: named.text }, named.file ?? 'the given one'];
  // A reader keeps its model to itself.
  if (!stored || options.readOnly) return { model, warnings };
  if (stored.text === DEFAULT_MODEL) return { model, warnings: [...warnings, `${given} replaces the default model`] };
  const advice = 'to change it for all servers, use "trimaran model apply" or setModel';
  return { warnings: [`the store has another model than ${given}, and keeps it; ${advice}`] };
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
