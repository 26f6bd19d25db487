import type { TokenOptions, Users } from '../../host/users/users.js';
import { accountNamed } from '../../repository/accounts/account-changes.js';
import type { Grant } from '../../repository/accounts/account.js';
import type { Callers } from '../access/callers.js';
import { readText } from '../bodies/request-body.js';
import type { Routes } from '../http/routes.js';
import { setWarnings } from '../http/send-answer.js';
import { parseJsonBody } from '../openapi/check-input.js';
import { GRANT, TOKEN_OPTIONS } from '../openapi/user-operations.js';

const NO_ADMIN_TOKEN =
  "the server has no token of its own, so every local request may read this user's repository; start it with --token";

/** They stand behind the default repository's guards, whose admin is the server's. */
export function userRoutes(users: Users, callers: Callers): Routes {
  return {
    '/admin/users': { GET: async (_request, response) => void response.json(await users.list()) },
    '/admin/users/{user}': {
      GET: async ({ params }, response) => void response.json(accountNamed(await users.list(), params.user)),
      async PUT({ params }, response) {
        const account = await users.create(params.user);
        if (callers.trustsLocalRequests) setWarnings(response, [NO_ADMIN_TOKEN]);
        response.status(201).json(account);
      },
      async DELETE({ params }, response) {
        await users.remove(params.user);
        response.status(204).end();
      },
    },
    '/admin/users/{user}/tokens': {
      async POST(request, response) {
        const options = parseJsonBody((await readText(request, 'modelBytes')) || '{}', TOKEN_OPTIONS) as TokenOptions;
        const issued = await users.issueToken(request.params.user, options);
        response.status(201).set('Cache-Control', 'no-store').json(issued);
      },
    },
    '/admin/users/{user}/tokens/{id}': {
      async DELETE({ params }, response) {
        await users.revokeToken(params.user, params.id);
        response.status(204).end();
      },
    },
    '/admin/users/{user}/grants/{repository}': {
      async PUT(request, response) {
        const { role } = parseJsonBody(await readText(request, 'modelBytes'), GRANT) as Pick<Grant, 'role'>;
        await users.grant(request.params.user, { repository: request.params.repository, role });
        response.status(204).end();
      },
      async DELETE({ params }, response) {
        await users.withdraw(params.user, params.repository);
        response.status(204).end();
      },
    },
  };
}
