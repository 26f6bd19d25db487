/** qEndpoint's routes for indexes, merges and dumps. */
import type { RequestHandler } from 'express';
import { TrimaranError } from '../../base/errors.js';
import type { Endpoint } from '../../host/endpoint.js';
import type { Jobs } from '../../host/jobs.js';
import { dumpFolder, writeDumpFolder } from '../../host/maintenance/dump-folder.js';
import type { ModelSettings } from '../../model/model.js';
import { MDLC } from '../../model/vocabulary.js';
import { awaitJob } from '../admin/job-routes.js';
import { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { setWarnings } from '../http/send-answer.js';
import type { Log } from '../monitoring/log.js';
import { isDefaultStorage } from './storage-mode.js';

const COMPLETED = { completed: true };
const NO_FOLDER =
  'the store has no folder to dump into; "trimaran dump --union --output store.hdt" writes the same file';

export interface ControlOptions {
  readonly jobs: Jobs;
  /** Where dumps go. A store in memory or on MongoDB has none. */
  readonly location?: string;
  readonly log?: Log;
  readonly onFault: (error: unknown) => void;
}

export class ControlHandlers {
  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: ControlOptions,
  ) {}

  readonly reindex: RequestHandler = async (request, response) => {
    const wanted = new Parameters(request).one('index') || 'all';
    const index = wanted === 'all' ? undefined : wanted;
    const { indexes } = await this.endpoint.model();
    if (index === undefined || indexes.some(({ id, name }) => id === index || name === index)) {
      const job = this.options.jobs.start('reindex', (...control) => this.endpoint.reindex({ index }, ...control));
      await awaitJob(job, response);
    } else {
      setWarnings(response, [`the model has no index ${index}, so nothing was built`]);
    }
    response.json(COMPLETED);
  };

  readonly lucenes: RequestHandler = async (_request, response) => {
    response.json({ indexes: await this.#textIndexIds() });
  };

  readonly hasIndex: RequestHandler = async (_request, response) => {
    response.json({ hasLuceneIndex: (await this.#textIndexIds()).length > 0 });
  };

  /** Every commit goes into the store itself, so all is merged at any time. */
  readonly merge: RequestHandler = async (_request, response) => {
    await this.#requireDefaultStorage();
    response.json(COMPLETED);
  };

  readonly isMerging: RequestHandler = async (_request, response) => {
    await this.#requireDefaultStorage();
    response.json({ merging: false });
  };

  readonly dump: RequestHandler = async (_request, response) => {
    const { dumpLocation = 'dump' } = await this.#requireDefaultStorage();
    const { jobs, location, log, onFault } = this.options;
    if (location === undefined) setWarnings(response, [NO_FOLDER]);
    if (location === undefined || this.#isDumping()) return void response.json({ completed: false });
    const folder = dumpFolder(location, dumpLocation, new Date());
    const job = jobs.start('dump', async (signal) => ({ file: await writeDumpFolder(this.endpoint, folder, signal) }));
    job.result.then(
      ({ file }) => log?.({ level: 'info', event: 'dump', message: `wrote ${file}` }),
      (error: unknown) =>
        error instanceof TrimaranError
          ? log?.({ level: 'error', event: 'dump', message: error.message })
          : onFault(error),
    );
    response.json(COMPLETED);
  };

  readonly isDumping: RequestHandler = async (_request, response) => {
    await this.#requireDefaultStorage();
    response.json({ dumping: this.#isDumping() });
  };

  #isDumping(): boolean {
    return this.options.jobs.list().some(({ kind, endedAt }) => kind === 'dump' && !endedAt);
  }

  async #textIndexIds(): Promise<(string | null)[]> {
    const { indexes } = await this.endpoint.model();
    return indexes.filter(({ type }) => type === MDLC.luceneNode).map(({ id }) => id ?? null);
  }

  async #requireDefaultStorage(): Promise<ModelSettings> {
    const settings = await this.endpoint.settings();
    if (isDefaultStorage(settings)) return settings;
    throw new HttpError(400, "this needs the model's mdlc:storageMode to be mdlc:endpointStoreStorage, or absent");
  }
}
