/** A proxy on loopback that lasts for the current test, and can play an outage or hold a request back. */
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export async function startGate(target) {
  const holds = [];
  const gate = {
    url: '',
    isDown: false,
    requests: [],
    /** Resolves, when the next such request comes, to a function that lets it through and waits for the answer. */
    hold: (pattern) => new Promise((resolve) => holds.push({ pattern, resolve })),
  };
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const body = await buffer(incoming).catch(() => undefined);
    if (gate.isDown || !body) return response.destroy();
    gate.requests.push({ url, headers });
    const forward = async () => {
      const [answer] = await once(request(target + url, { method, headers }).end(body), 'response');
      response.writeHead(answer.statusCode, answer.headers).end(await buffer(answer));
    };
    const held = holds.findIndex(({ pattern }) => pattern.test(url));
    if (held >= 0) holds.splice(held, 1)[0].resolve(forward);
    else await forward();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  gate.url = `http://127.0.0.1:${server.address().port}`;
  return gate;
}
