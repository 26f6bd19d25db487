/** `/admin/queries`: the reads and writes in progress, by the ids of their requests. */
import { HttpError } from '../http/problems.js';
import type { Routes } from '../http/routes.js';
import type { RunningWork, Work } from '../monitoring/running-work.js';

export function queryRoutes(running: RunningWork): Routes {
  const workNamed = (id: string): Work => {
    const work = running.all().find((candidate) => candidate.id === id);
    if (!work) throw new HttpError(404, 'no query or write with this id is in progress');
    return work;
  };

  return {
    '/admin/queries': { GET: (_request, response) => void response.json(running.list()) },
    '/admin/queries/{id}': {
      GET: ({ params }, response) => void response.json(workNamed(params.id).status),
      DELETE({ params }, response) {
        const work = workNamed(params.id);
        work.cancel('an administrator has cancelled the request');
        response.json(work.status);
      },
    },
  };
}
