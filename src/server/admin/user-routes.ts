import { Router } from 'express';
import type { TokenOptions, Users } from '../../host/users/users.js';
import type { Grant } from '../../repository/accounts/account.js';
import { accountNamed } from '../../repository/accounts/account-changes.js';
import type { Access } from '../access/access.js';
import { allowOnly } from '../http/problems.js';
import { readText } from '../bodies/request-body.js';
import { setWarnings } from '../http/responses.js';
import { parseJsonBody } from '../openapi/check-input.js';
import { GRANT, TOKEN_OPTIONS } from '../openapi/user-operations.js';

const NO_ADMIN_TOKEN =
  "the server has no token of its own, so every local request may read this user's repository; start it with --token";

/** `/admin/users`. They stand behind the default repository's guards, whose admin is the server's. */
export function userRoutes(users: Users, access: Access): Router {
  const router = Router();
  router
    .route('/users')
    .get(async (_request, response) => void response.json(await users.list()))
    .all(allowOnly('GET', 'HEAD'));
  router
    .route('/users/:user')
    .get(async ({ params }, response) => void response.json(accountNamed(await users.list(), params.user)))
    .put(async ({ params }, response) => {
      const account = await users.create(params.user);
      if (access.trustsLocalRequests) setWarnings(response, [NO_ADMIN_TOKEN]);
      response.status(201).json(account);
    })
    .delete(async ({ params }, response) => {
      await users.remove(params.user);
      response.status(204).end();
    })
    .all(allowOnly('GET', 'HEAD', 'PUT', 'DELETE'));
  router
    .route('/users/:user/tokens')
    .post(async (request, response) => {
      const options = parseJsonBody((await readText(request, 'modelBytes')) || '{}', TOKEN_OPTIONS) as TokenOptions;
      const issued = await users.issueToken(request.params.user, options);
      response.status(201).set('Cache-Control', 'no-store').json(issued);
    })
    .all(allowOnly('POST'));
  router
    .route('/users/:user/tokens/:id')
    .delete(async ({ params }, response) => {
      await users.revokeToken(params.user, params.id);
      response.status(204).end();
    })
    .all(allowOnly('DELETE'));
  router
    .route('/users/:user/grants/:repository')
    .put(async (request, response) => {
      const { role } = parseJsonBody(await readText(request, 'modelBytes'), GRANT) as Pick<Grant, 'role'>;
      await users.grant(request.params.user, { repository: request.params.repository, role });
      response.status(204).end();
    })
    .delete(async ({ params }, response) => {
      await users.withdraw(params.user, params.repository);
      response.status(204).end();
    })
    .all(allowOnly('PUT', 'DELETE'));
  return router;
}
