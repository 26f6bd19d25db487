/** The routes under `/admin` for the model, its indexes and the jobs that build them. */
import { type RequestHandler, Router } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import type { Jobs } from '../../host/jobs.js';
import type { ModelWatcher } from '../../host/model-file/model-watcher.js';
import { indexesNamed } from '../../model/index-choice.js';
import { describeDiagnostic } from '../../model/model-error.js';
import { requireValid } from '../../repository/live-model/model-plan.js';
import { acceptJob, awaitJob, type JobRouteOptions, jobRoutes, prefersAsync } from './job-routes.js';
import { entityTagOf, matchedModel } from './model-tag.js';
import { isDryRun } from '../openapi/operations.js';
import type { RunningWork } from '../monitoring/running-work.js';
import { Parameters } from '../http/parameters.js';
import { allowOnly, HttpError } from '../http/problems.js';
import { readText } from '../bodies/request-body.js';
import { disconnectSignal, setWarnings } from '../http/responses.js';

export interface IndexRouteOptions extends Omit<JobRouteOptions, 'jobs'> {
  /** Given if others start jobs too, as the watcher does. */
  readonly jobs?: Jobs;
  readonly watcher?: ModelWatcher;
  readonly running: RunningWork;
}

export function indexRoutes(endpoint: Endpoint, options: IndexRouteOptions & JobRouteOptions): Router {
  const { jobs, watcher } = options;
  const router = Router();
  router
    .route('/status')
    .get(async (_request, response) => {
      response.json({
        ...(await endpoint.status()),
        model: watcher?.status,
        jobs: jobs.list(),
        queries: options.running.list(),
      });
    })
    .all(allowOnly('GET', 'HEAD'));
  router.route('/reindex').post(reindex(endpoint, options)).all(allowOnly('POST'));
  router
    .route('/model')
    .get(async (_request, response) => {
      const { text } = await endpoint.model();
      response.type('text/turtle').set('ETag', entityTagOf(text)).send(text);
    })
    .put(receiveModel(endpoint, options))
    .all(allowOnly('GET', 'HEAD', 'PUT'));
  return router.use(jobRoutes(jobs));
}

function reindex(endpoint: Endpoint, options: JobRouteOptions): RequestHandler {
  return async (request, response) => {
    const index = new Parameters(request).one('index');
    // An unknown index is refused at once, and not in a job.
    if (index !== undefined) indexesNamed(index, (await endpoint.model()).indexes);
    const job = options.jobs.start('reindex', (...control) => endpoint.reindex({ index }, ...control));
    if (prefersAsync(request)) acceptJob(job, response, options);
    else response.json(await awaitJob(job, response));
  };
}

function receiveModel(endpoint: Endpoint, options: JobRouteOptions): RequestHandler {
  return async (request, response) => {
    const text = await readText(request, 'modelBytes');
    const replaces = await matchedModel(request, endpoint);
    if (isDryRun(request)) return void response.json(await endpoint.planModel({ text }, disconnectSignal(response)));
    if (text.trim() === '') throw new HttpError(400, 'the body is empty; send the model as Turtle');

    // A bad model is refused at once, and not in a job.
    requireValid(await endpoint.planModel({ text, skipReview: true }));
    const job = options.jobs.start('model', (...control) => endpoint.setModel({ text, replaces }, ...control));
    if (prefersAsync(request)) return acceptJob(job, response, options);
    const change = await awaitJob(job, response);
    setWarnings(response, [...change.diagnostics.map(describeDiagnostic), ...change.warnings]);
    response.json(change);
  };
}
