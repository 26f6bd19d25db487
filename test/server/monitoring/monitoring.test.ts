import { describe, expect, test, vi } from 'vitest';
import { formatEntry } from '../../../src/server/monitoring/log.js';
import { ENDLESS_QUERY } from '../../support/product.js';
import { startTestServer } from '../support.js';

async function startLoggingServer(options = {}) {
  const lines = [];
  const server = await startTestServer({ log: (entry) => lines.push(formatEntry(entry, 'json')), ...options });
  const entries = async (count) => {
    await vi.waitFor(() => expect(lines).toHaveLength(count));
    return lines.map((line) => JSON.parse(line));
  };
  return { ...server, lines, entries };
}

describe('the log', () => {
  test('has a failed request under the id that its client was given, and not one that went well', async () => {
    const server = await startLoggingServer({ slowQuery: 0 });
    const good = await server.query('ASK {}');
    const bad = await server.query('ASK {', { 'x-request-id': 'proxy-7' });
    const { requestId, detail } = bad.json();
    expect(bad.headers['x-request-id']).toBe(requestId);
    expect(good.headers['x-request-id']).toMatch(/^[\da-f-]{36}$/);
    expect(await server.entries(1)).toMatchObject([
      { event: 'request', requestId, upstreamId: 'proxy-7', status: 400, problem: detail, text: 'ASK {' },
    ]);
  });

  test('has a slow query with the start of its text', async () => {
    const server = await startLoggingServer({ slowQuery: 20 });
    const text = `${ENDLESS_QUERY} #${'-'.repeat(5000)}`;
    await server.post('/sparql?timeout=40ms', 'application/sparql-query', text);
    const [entry] = await server.entries(1);
    expect(entry).toMatchObject({ event: 'slow-query', path: '/sparql', text: `${text.slice(0, 2000)}…` });
    expect(entry.durationMs).toBeGreaterThanOrEqual(40);
  });

  test('has no token, wherever it was sent', async () => {
    const server = await startLoggingServer({ logRequests: true });
    await server.send('/sparql?query=ASK{}&access-token=s3cret', { headers: { authorization: 'Bearer s3cret' } });
    await server.post('/sparql', 'application/x-www-form-urlencoded', 'query=ASK{&access-token=s3cret');
    await server.send('/sparql&access-token=s3cret');
    await server.update('LOAD <https://me:s3cret@example.invalid/data?access_token=s3cret> ; oops');
    await server.entries(4);
    expect(server.lines.join('\n')).not.toContain('s3cret');
  });

  const awkward = 'a"\n2030-01-01 error \u001B[2J\u009B\u202E\u2028 😀';
  const entry = { level: 'warn', event: 'request', message: awkward, text: awkward };

  test('as JSON keeps any text on one printable line, and gives it back whole', () => {
    const line = formatEntry(entry, 'json');
    expect(line).toMatch(/^[ -~😀]+$/u);
    expect(JSON.parse(line)).toMatchObject(entry);
  });

  test('as text lets nothing pass for another entry', () => {
    expect(formatEntry(entry, 'text')).toMatch(/^[ -~]+\n {2}[ -~😀]+$/u);
  });
});

describe('/metrics', () => {
  test('counts requests by operation and status, and measures the store', async () => {
    const server = await startTestServer();
    for (const query of ['ASK {}', 'ASK {}', 'ASK {']) await server.query(query);
    await server.update('INSERT DATA { <urn:a> <urn:p> 1 }');
    const { text, headers } = await server.send('/metrics');
    expect(headers['content-type']).toContain('version=0.0.4');
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'trimaran_requests_total{operation="query",status="200"} 2',
        'trimaran_requests_total{operation="query",status="400"} 1',
        'trimaran_request_duration_seconds_count{operation="update"} 1',
        'trimaran_queue_length{queue="queries"} 0',
        'trimaran_store_quads 1001',
      ]),
    );
  });

  test('answers while the store does not', async () => {
    const server = await startTestServer({ wrap: () => ({ status: () => Promise.reject(new Error('damaged')) }) });
    expect((await server.send('/metrics')).text).toContain('\ntrimaran_store_up 0\n');
  });
});
