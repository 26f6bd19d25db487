/** The routes under `/admin` for the model, its indexes and their status. */
import type { RequestHandler } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import type { ModelWatcher } from '../../host/model-file/model-watcher.js';
import { indexesNamed } from '../../model/index-choice.js';
import { describeDiagnostic } from '../../model/model-error.js';
import { requireValid } from '../../repository/live-model/require-valid.js';
import { readText } from '../bodies/request-body.js';
import { disconnectSignal } from '../http/cancellation.js';
import { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import type { Routes } from '../http/routes.js';
import { setWarnings } from '../http/send-answer.js';
import type { RunningWork } from '../monitoring/running-work.js';
import { isDryRun } from '../openapi/operations.js';
import { acceptJob, awaitJob, type JobRouteOptions, prefersAsync } from './job-routes.js';
import { entityTagOf, matchedModel } from './model-tag.js';

export interface IndexRouteOptions extends JobRouteOptions {
  readonly watcher?: ModelWatcher;
  readonly running: RunningWork;
}

export function indexRoutes(endpoint: Endpoint, options: IndexRouteOptions): Routes {
  const { jobs, watcher, running } = options;
  return {
    '/admin/status': {
      async GET(_request, response) {
        const status = await endpoint.status();
        response.json({ ...status, model: watcher?.status, jobs: jobs.list(), queries: running.list() });
      },
    },
    '/admin/reindex': { POST: reindex(endpoint, options) },
    '/admin/model': {
      async GET(_request, response) {
        const { text } = await endpoint.model();
        response.type('text/turtle').set('ETag', entityTagOf(text)).send(text);
      },
      PUT: receiveModel(endpoint, options),
    },
  };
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
