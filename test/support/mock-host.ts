/** Other hosts, played by servers on loopback that last for the current test. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { nodeRemoteAccess } from '../../src/host/remote/node-remote-access.js';

/** `handle` gets the response and the request, whose `query` is that of a SPARQL form. `requests` lists them all. */
export async function mockHost(handle) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, query: new URLSearchParams(await text(incoming)).get('query') };
    requests.push(request);
    await handle(response, request);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests };
}

/** A handler that always gives this answer. */
export function answering(mediaType, body, status = 200) {
  return (response) => response.writeHead(status, { 'content-type': mediaType }).end(body);
}

export function redirectingTo(location, status = 302) {
  return (response) => response.writeHead(status, { location }).end();
}

/** Promises more than it sends, and hangs up. */
export function breakingOff(mediaType, start) {
  return (response) => {
    response.writeHead(200, { 'content-type': mediaType, 'content-length': start.length + 1 });
    response.write(start, () => response.destroy());
  };
}

/** The `remote` option of a repository that may reach these mocks and nothing else. */
export function accessTo(...mocks) {
  return nodeRemoteAccess({ allowRemote: mocks.map(({ host }) => host) });
}
