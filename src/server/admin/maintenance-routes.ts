import { Router } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { allowOnly } from '../http/problems.js';
import { disconnectSignal, sendAnswer } from '../http/responses.js';

/** `/admin/backup` and `/admin/verify`. Both read one snapshot while writes go on. */
export function maintenanceRoutes(endpoint: Endpoint): Router {
  const router = Router();
  router
    .route('/backup')
    .get(async (_request, response) => {
      const signal = disconnectSignal(response);
      const backup = await endpoint.backup(signal);
      const day = new Date().toISOString().slice(0, 10);
      response.attachment(`trimaran-${day}.backup`).setHeader('Cache-Control', 'no-store');
      await sendAnswer(response, backup, signal);
    })
    .all(allowOnly('GET', 'HEAD'));
  router
    .route('/verify')
    .post(async (_request, response) => void response.json(await endpoint.verify(disconnectSignal(response))))
    .all(allowOnly('POST'));
  return router;
}
