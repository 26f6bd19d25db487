import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { onTestFinished } from 'vitest';
import { client } from '../../support/client.js';
import { startTestServer } from '../support.js';

/** A test server, and a proxy that publishes it under `/rdf` and knows no other path. */
export async function behindProxy(settings = {}) {
  const proxy = createServer((request, response) => {
    if (!/^\/rdf($|[/?])/.test(request.url)) return response.writeHead(404).end();
    const options = { method: request.method, headers: { ...request.headers, 'x-forwarded-for': '192.0.2.1' } };
    const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    request.pipe(forward(server.url + request.url.slice('/rdf'.length), options, relay));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  const root = `http://127.0.0.1:${proxy.address().port}/rdf`;
  const server = await startTestServer({ publicUrl: new URL(`${root}/`), ...settings });
  return { ...client(root), direct: server };
}
