import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { DataError } from '../../base/errors.js';
import { type Diagnostic, ModelError } from '../../model/model-error.js';
import type { ModelPlan } from '../../repository/live-model/model-plan.js';
import type { Endpoint } from '../endpoint.js';
import { readTextFile } from '../files.js';
import type { Job, Jobs } from '../jobs.js';

const POLL_MILLISECONDS = 100;
/** For a file that is missing, empty or without some indexes: all are what a save looks like halfway. */
const POLLS_OF_PATIENCE = 10;
const MISSING = 'missing';

export interface ModelFileStatus {
  readonly file: string;
  /** Why the saved file is not in force. */
  readonly error?: string;
  readonly diagnostics?: readonly Diagnostic[];
}

export interface WatchOptions {
  readonly file: string;
  readonly jobs: Jobs;
  readonly onReload: (plan: ModelPlan) => void;
  readonly onRefusal: (error: unknown) => void;
  readonly pollMs?: number;
}

/**
 * Puts each saved version of the model file in force. It polls the path, because events are bound to one file or
 * folder: they miss a save by rename, a link that is turned elsewhere, and changes on a mounted volume.
 */
export class ModelWatcher {
  readonly #watching: Promise<void>;
  readonly #stopping = new AbortController();
  #reload: Job | undefined;
  #refusal: Omit<ModelFileStatus, 'file'> = {};

  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: WatchOptions,
  ) {
    this.#watching = this.#watch();
  }

  get status(): ModelFileStatus {
    return { file: this.options.file, ...this.#refusal };
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#watching;
    this.#reload?.cancel();
  }

  get #isStopped(): boolean {
    return this.#stopping.signal.aborted;
  }

  async #watch(): Promise<void> {
    const { file, pollMs = POLL_MILLISECONDS } = this.options;
    let seen: string | undefined;
    let [quietPolls, pollsToWait] = [0, 1];

    const pause = () => sleep(pollMs, undefined, { signal: this.#stopping.signal }).catch(() => undefined);

    for (; !this.#isStopped; await pause()) {
      const version = await versionOf(file);
      if (version !== seen) [seen, quietPolls, pollsToWait] = [version, 0, 1];
      else if (++quietPolls === pollsToWait) {
        try {
          if (version === MISSING && quietPolls === POLLS_OF_PATIENCE)
            throw new DataError('the file is gone', { place: { file } });
          const text = version === MISSING ? '' : await readTextFile(file);
          if (quietPolls < POLLS_OF_PATIENCE && (await this.#mayBeHalfSaved(text))) pollsToWait = POLLS_OF_PATIENCE;
          else if (version === (await versionOf(file))) await this.#follow(text);
        } catch (error) {
          if (version === (await versionOf(file))) this.#refuse(error);
        }
      }
    }
  }

  async #mayBeHalfSaved(text: string): Promise<boolean> {
    if (text.trim() === '') return true;
    const { valid, dropped } = await this.endpoint.planModel({ text, skipReview: true });
    return valid && dropped.length > 0;
  }

  async #follow(text: string): Promise<void> {
    const isReloading = this.#reload !== undefined && !this.#reload.status.endedAt;
    const inForce = await this.endpoint.model();
    this.#refusal = {};
    if (!isReloading && text === (inForce.supersedes ?? inForce.text)) return;

    // The build for an earlier save is of no more use.
    this.#reload?.cancel();
    const reload = this.options.jobs.start('reload', (...control) => this.endpoint.reloadModel(...control));
    this.#reload = reload;
    reload.result.then(
      (plan) => plan && this.options.onReload(plan),
      (error: unknown) => reload === this.#reload && !this.#isStopped && this.#refuse(error),
    );
  }

  #refuse(error: unknown): void {
    const diagnostics = error instanceof ModelError ? error.diagnostics : undefined;
    this.#refusal = { error: error instanceof Error ? error.message : String(error), diagnostics };
    this.options.onRefusal(error);
  }
}

/** Links are followed. Only a regular file counts, since reading a pipe would wait. */
async function versionOf(file: string): Promise<string> {
  const stats = await stat(file, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : MISSING;
}
