/** The file that a store's model follows. Of a save and a model that is sent, the later one wins. */
import { realpath, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { DataError, StorageError } from '../../base/errors.js';
import { Turns } from '../../base/turns.js';
import type { ModelSource } from '../../model/model.js';
import type { JobOptions } from '../../repository/indexes/index-jobs.js';
import type { ModelPlan } from '../../repository/live-model/model-plan.js';
import { requireValid } from '../../repository/live-model/require-valid.js';
import type { StoredModelSource } from '../../repository/live-model/stored-model.js';
import type { Repository } from '../../repository/repository.js';
import { describeSystemError, isInside, readTextFile } from '../files.js';
import { writeThenRename } from '../write-then-rename.js';
import { ModelChangedError } from './model-changed-error.js';

export interface SentModel {
  readonly text: string;
  /** The text that must be in force when this one's turn comes. */
  readonly replaces?: string;
}

export interface ModelChange extends ModelPlan {
  /** What became of the model's file, if it is not the expected. */
  readonly warnings: readonly string[];
}

export class ModelFile {
  readonly #turns = new Turns();

  /** Without a location there is no file, and a model is only stored. */
  constructor(
    private readonly repository: Repository,
    private readonly location?: string,
  ) {}

  async path(): Promise<string | undefined> {
    return this.#pathOf((await this.repository.model()).source);
  }

  /** Puts a text in force, and saves it in the file if that is in the location. Throws a `ModelError`. */
  replace({ text, replaces }: SentModel, options: JobOptions): Promise<ModelChange> {
    return this.#turns.take(async () => {
      const { source } = await this.repository.model();
      if (replaces !== undefined && replaces !== source.text) throw new ModelChangedError();
      const plan = requireValid(await this.repository.planModel({ text }, { signal: options.signal }));
      const [{ file }, path] = [source, this.#pathOf(source)];
      const fileText = path === undefined ? undefined : await textIfAny(path);

      // First with the text that it supersedes, so that it holds even if the file is never written.
      const sent: StoredModelSource = { text, file, supersedes: fileText === text ? undefined : fileText };
      await this.repository.setModel(sent, options);
      if (path === undefined || fileText === text) return { ...plan, warnings: [] };

      const obstacle = await this.#save(path, text, fileText).catch(describeSystemError);
      if (obstacle) return { ...plan, warnings: [`the model is in force, but ${path} was not written: ${obstacle}`] };
      await this.repository.setModel({ text, file }).catch((error: unknown) => {
        // The model is in force and saved. This commit only forgets the old text, as the next reload does too.
        if (!(error instanceof StorageError)) throw error;
      });
      return { ...plan, warnings: [] };
    });
  }

  /** Puts the file in force. Gives nothing if it has no news. Throws a `ModelError`. */
  reload(options: JobOptions): Promise<ModelPlan | undefined> {
    return this.#turns.take(async () => {
      const stored: StoredModelSource = (await this.repository.model()).source;
      const path = this.#pathOf(stored);
      if (path === undefined) return undefined;
      const text = await readTextFile(path);
      if (text === stored.supersedes || (text === stored.text && stored.supersedes === undefined)) return undefined;
      // It would be a valid model that drops every index, but is more likely a save that has only begun.
      if (text.trim() === '') throw new DataError('the file is empty', { place: { file: path } });

      const plan = requireValid(await this.repository.planModel({ text, file: path }, { signal: options.signal }));
      await this.repository.setModel({ text, file: stored.file }, options);
      return plan;
    });
  }

  #pathOf({ file }: ModelSource): string | undefined {
    return file === undefined || this.location === undefined ? undefined : resolve(this.location, file);
  }

  /** Gives the reason if it leaves the file as it is. */
  async #save(path: string, text: string, replaced: string | undefined): Promise<string | undefined> {
    const target = await realpath(path).catch(async () => join(await realpath(dirname(path)), basename(path)));
    if (!this.location || !isInside(await realpath(this.location), target)) return 'it is outside the location';
    if ((await textIfAny(path)) !== replaced) return 'it has been saved meanwhile, and that version comes next';

    await saveModelText(target, text, replaced);
    return undefined;
  }
}

/** The text that it replaces is kept in a hidden file beside it, whose path it gives. */
export async function saveModelText(path: string, text: string, replaced?: string): Promise<string | undefined> {
  const mode = (await stat(path).catch(() => undefined))?.mode;
  const previous = join(dirname(path), `.${basename(path)}.previous`);
  const save = (file: string, content: string) =>
    writeThenRename(file, (partial) => writeFile(partial, content, { flag: 'wx', flush: true, mode }));
  if (replaced) await save(previous, replaced);
  await save(path, text);
  return replaced ? previous : undefined;
}

/** A pipe is not opened, since that would wait for a writer. */
export async function textIfAny(path: string): Promise<string | undefined> {
  try {
    return (await stat(path)).isFile() ? await readTextFile(path) : undefined;
  } catch {
    return undefined;
  }
}
