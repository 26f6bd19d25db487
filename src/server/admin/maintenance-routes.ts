import type { Endpoint } from '../../host/endpoint.js';
import { disconnectSignal } from '../http/cancellation.js';
import type { Routes } from '../http/routes.js';
import { sendAnswer } from '../http/send-answer.js';

/** Both read one snapshot while writes go on. */
export function maintenanceRoutes(endpoint: Endpoint): Routes {
  return {
    '/admin/backup': {
      async GET(_request, response) {
        const signal = disconnectSignal(response);
        const backup = await endpoint.backup(signal);
        const day = new Date().toISOString().slice(0, 10);
        response.attachment(`trimaran-${day}.backup`).setHeader('Cache-Control', 'no-store');
        await sendAnswer(response, backup, signal);
      },
    },
    '/admin/verify': {
      POST: async (_request, response) => void response.json(await endpoint.verify(disconnectSignal(response))),
    },
  };
}
