import type { Routes } from '../http/routes.js';
import type { Access } from './access.js';

/** Tells a client what its token may do. */
export function accessRoutes(access: Access): Routes {
  return {
    '/access': {
      async GET(request, response) {
        response.set('Cache-Control', 'no-store').json(await access.rightsOf(request));
      },
    },
  };
}
