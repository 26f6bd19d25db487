import { UsageError } from '../../base/errors.js';
import { checkRepositoryName } from '../../host/repositories/repositories.js';
import type { IssuedToken, Users } from '../../host/users/users.js';
import type { Account } from '../../repository/accounts/account.js';
import { reportWarnings } from '../output/report.js';
import { serverRootOf } from './server-address.js';
import { jsonIn, notTrimaran, senderFor, warningsIn } from './server-request.js';

/** The users of a server, over HTTP. */
export function remoteUsers(endpoint: URL, token: string | undefined): Users {
  const root = serverRootOf(endpoint);
  const send = senderFor({ token });

  async function call(method: string, path: string, body?: object): Promise<object | undefined> {
    const headers = body && { 'Content-Type': 'application/json' };
    const response = await send(new URL(`admin/users${path}`, root), { method, headers, body: JSON.stringify(body) });
    reportWarnings(warningsIn(response.headersDistinct));
    const answer = await jsonIn(response);
    if (!answer && response.statusCode !== 204) throw notTrimaran(root);
    return answer;
  }

  return {
    list: async () => (await call('GET', '')) as Account[],
    create: async (user) => (await call('PUT', segment(user))) as Account,
    remove: async (user) => void (await call('DELETE', segment(user))),
    issueToken: async (user, options) => (await call('POST', `${segment(user)}/tokens`, options)) as IssuedToken,
    async revokeToken(user, id) {
      if (!/^[\da-f]+$/.test(id))
        throw new UsageError('that is not the id of a token; `trimaran user list` shows them');
      await call('DELETE', `${segment(user)}/tokens/${id}`);
    },
    async grant(user, { repository, role }) {
      await call('PUT', `${segment(user)}/grants${segment(repository)}`, { role });
    },
    async withdraw(user, repository) {
      await call('DELETE', `${segment(user)}/grants${segment(repository)}`);
    },
  };
}

/** Checked here, since a name such as `..` would lead to another route. */
function segment(name: string): string {
  checkRepositoryName(name);
  return `/${name}`;
}
