import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { serve } from '../../../support/server.js';

export const ADMIN = 'admin-secret';
export const WRITER = 'write-secret';
export const TOKEN_FLAGS = ['--token', ADMIN, '--write-token', WRITER];

export const bearing = (token) => (token ? { authorization: `Bearer ${token}` } : {});

/** A server with the calls of an admin, who has `adminToken` or else is local. */
export function administered(server, adminToken) {
  const as = (token, method, path, body = undefined) => server.send(path, { method, body, headers: bearing(token) });
  async function admin(method, path, body = undefined) {
    const answer = await as(adminToken, method, path, typeof body === 'object' ? JSON.stringify(body) : body);
    expect(answer.status, answer.text).toBeLessThan(300);
    return answer.text && answer.headers['content-type'].includes('json') ? answer.json() : answer.text;
  }
  const sparql = (kind) => (token, repository, text) =>
    server.post(`/repositories/${repository}/sparql`, `application/sparql-${kind}`, text, bearing(token));
  const [queryAs, updateAs] = [sparql('query'), sparql('update')];
  return {
    ...server,
    as,
    admin,
    queryAs,
    updateAs,
    grant: (user, role, repository) => admin('PUT', `/admin/users/${user}/grants/${repository}`, { role }),
    /** Gives their token. */
    async addUser(name) {
      await admin('PUT', `/admin/users/${name}`);
      return (await admin('POST', `/admin/users/${name}/tokens`)).token;
    },
    /** The statuses of a read, a write and an admin's request. */
    tryAll: async (token, repository) => [
      (await queryAs(token, repository, 'ASK {}')).status,
      (await updateAs(token, repository, 'INSERT DATA { <urn:a> <urn:p> 1 }')).status,
      (await as(token, 'GET', `/repositories/${repository}/admin/status`)).status,
    ],
  };
}

/** One `trimaran serve` for a whole file. `flagsFor` is told the folder that holds its location. */
export function useServer(flagsFor) {
  const folder = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
  const server = { folder, location: join(folder, 'store') };
  beforeAll(async () => {
    Object.assign(server, administered(await serve(['--location', server.location, ...flagsFor(folder)]), ADMIN));
  }, 60_000);
  afterAll(async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  }, 60_000);
  return server;
}
