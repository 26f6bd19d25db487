import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';

/** `next` gives the next event, or nothing at the end. Heartbeats count only if they are asked for. */
export async function openEvents(server, parameters = {}, { headers = {}, root = '' } = {}) {
  const request = server.start(`${root}/events?${new URLSearchParams(parameters)}`, { headers }).end();
  const close = () => void request.destroy();
  onTestFinished(close);
  const [response] = await once(request, 'response');
  expect([response.statusCode, response.headers['content-type']]).toEqual([200, 'text/event-stream; charset=utf-8']);
  const reader = createInterface({ input: response }).on('error', () => {});
  const lines = reader[Symbol.asyncIterator]();

  async function next({ withHeartbeats = false } = {}) {
    const fields = {};
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value === ':' && withHeartbeats) return { event: 'heartbeat' };
      if (line.value === '' && fields.event) return { ...fields, data: JSON.parse(fields.data) };
      const [, name, value] = /^(\w+): (.*)$/s.exec(line.value) ?? [];
      if (name) fields[name] = value;
    }
    return undefined;
  }
  return { next, close };
}
