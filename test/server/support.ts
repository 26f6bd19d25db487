import { expect, onTestFinished } from 'vitest';
import { repositoryEndpoint } from '../../src/host/repository-endpoint.js';
import { Repository } from '../../src/index.js';
import { startServer } from '../../src/server/start-server.js';
import { client } from '../support/client.js';
import { numberedTriples } from '../support/product.js';

/** A server over a thousand numbered triples in memory, for the current test. `wrap` may replace methods of its endpoint. */
export async function startTestServer({ model = undefined, remote = undefined, wrap = () => ({}), ...options } = {}) {
  const repository = await Repository.open({ model, remote });
  await repository.load({ content: numberedTriples(1000) });
  const endpoint = repositoryEndpoint(repository);
  const faults = [];
  const settings = { host: '127.0.0.1', port: 0, onFault: (fault) => faults.push(fault), ...options };
  const server = await startServer({ ...endpoint, ...wrap(endpoint) }, settings);
  onTestFinished(async () => {
    await server.close();
    await repository.close();
    expect(faults).toEqual([]);
  });
  return { ...client(server.url), close: server.close, quads: async () => (await repository.status()).quads };
}
