/** `/admin/queries`: the reads and writes in progress, by the ids of their requests. */
import { type Request, Router } from 'express';
import type { RunningWork, Work } from '../monitoring/running-work.js';
import { allowOnly, HttpError } from '../http/problems.js';

export function queryRoutes(running: RunningWork): Router {
  const workNamed = ({ params }: Request): Work => {
    const work = running.all().find(({ id }) => id === params.id);
    if (!work) throw new HttpError(404, 'no query or write with this id is in progress');
    return work;
  };

  const router = Router();
  router
    .route('/queries')
    .get((_request, response) => void response.json(running.list()))
    .all(allowOnly('GET', 'HEAD'));
  router
    .route(/^\/queries\/(?<id>[\w-]+)$/)
    .get((request, response) => void response.json(workNamed(request).status))
    .delete((request, response) => {
      const work = workNamed(request);
      work.cancel('an administrator has cancelled the request');
      response.json(work.status);
    })
    .all(allowOnly('GET', 'HEAD', 'DELETE'));
  return router;
}
