/** Work that builds indexes is a job. A request waits for it, or with `Prefer: respond-async` (RFC 7240) does not. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Request, Response } from 'express';
import { TrimaranError } from '../../base/errors.js';
import type { Job, Jobs } from '../../host/jobs.js';
import { disconnectSignal } from '../http/cancellation.js';
import { HttpError } from '../http/problems.js';
import { publicPath } from '../http/public-address.js';
import type { Routes } from '../http/routes.js';

/** How long a DELETE waits, so that its answer mostly shows the job ended. */
const CANCEL_MILLISECONDS = 2000;

export interface JobRouteOptions {
  readonly jobs: Jobs;
  readonly publicUrl?: URL;
  readonly onFault: (error: unknown) => void;
}

export function prefersAsync(request: Request): boolean {
  return /(^|,)\s*respond-async\s*($|[,;])/i.test(request.get('prefer') ?? '');
}

export function acceptJob(job: Job, response: Response, { publicUrl, onFault }: JobRouteOptions): void {
  job.result.catch((error: unknown) => error instanceof TrimaranError || onFault(error));
  response.status(202).location(`${publicPath(publicUrl)}${response.req.baseUrl}/admin/jobs/${job.status.id}`);
  response.set('Preference-Applied', 'respond-async').json(job.status);
}

/** A client that leaves cancels the job. */
export function awaitJob<Result>(job: Job<Result>, response: Response): Promise<Result> {
  const signal = disconnectSignal(response);
  if (signal.aborted) job.cancel();
  const cancel = () => job.cancel();
  signal.addEventListener('abort', cancel);
  return job.result.finally(() => signal.removeEventListener('abort', cancel));
}

export function jobRoutes(jobs: Jobs): Routes {
  const jobNamed = (id: string): Job => {
    const job = jobs.find(id);
    if (!job) throw new HttpError(404, 'there is no such job; only the latest are kept, and none over a restart');
    return job;
  };

  return {
    '/admin/jobs': { GET: (_request, response) => void response.json(jobs.list()) },
    '/admin/jobs/{id}': {
      GET: ({ params }, response) => void response.json(jobNamed(params.id).status),
      async DELETE({ params }, response) {
        const job = jobNamed(params.id);
        job.cancel();
        await Promise.race([job.ended, sleep(CANCEL_MILLISECONDS, undefined, { ref: false })]);
        response.status(job.status.endedAt ? 200 : 202).json(job.status);
      },
    },
  };
}
