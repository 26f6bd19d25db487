import { expect, test } from 'vitest';
import { startTestServer } from '../../server/support.js';
import { stubWindow } from './stub-window.js';

stubWindow();
const { MOST_BYTES, MOST_ROWS, readAnswer } = await import('../../../src/workbench/pages/query/results/read-answer.js');

const HEAD = '{"head":{"vars":["o"]},"results":{"bindings":[\n';
const row = (value) => JSON.stringify({ o: { type: 'literal', value } });
const N_TRIPLES = { headers: { 'Content-Type': 'application/n-triples' } };
const NOTICE = '\n"ERROR: this answer is incomplete: too slow\n';

function streamOf(chunks, onCancel = () => {}) {
  const iterator = chunks[Symbol.iterator]();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
    cancel: onCancel,
  });
}

test.each([
  { query: 'SELECT * { ?s ?p ?o }', expected: { kind: 'solutions', rows: { length: 1000 }, cut: undefined } },
  { query: 'SELECT ?s { ?s ?s ?s }', expected: { variables: ['s'], rows: [], cut: undefined } },
  { query: 'SELECT * {}', expected: { variables: [], rows: [{}], cut: undefined } },
  { query: 'ASK { ?s ?s ?s }', expected: { kind: 'boolean', value: false } },
  { query: 'CONSTRUCT WHERE { ?s ?p ?o }', expected: { kind: 'graph', rows: { length: 1000 }, cut: undefined } },
  { query: 'CONSTRUCT { <a> <b> [] } {}', expected: { rows: [{ subject: { value: 'a' } }], cut: undefined } },
  { query: 'DESCRIBE <urn:nothing>', expected: { kind: 'graph', rows: [], cut: undefined } },
])("reads the server's answer to $query", async ({ query, expected }) => {
  const { url } = await startTestServer();
  const headers = { Accept: 'application/sparql-results+json, application/n-triples' };
  const response = await fetch(new URL(`/sparql?query=${encodeURIComponent(query)}`, url), { headers });
  const { rows, ...answer } = await readAnswer(response);
  expect({ ...answer, rows: expected.rows?.length === 1000 ? { length: rows.length } : rows }).toMatchObject(expected);
});

test('an answer cut at any byte is never taken for whole', async () => {
  const bytes = Buffer.from(`${HEAD}${row('été')},\n${row(']}}')}\n]}}`);
  const read = (end) => readAnswer(new Response(streamOf([...bytes.subarray(0, end)].map((byte) => [byte]))));
  for (let end = 0; end < bytes.length; end++) expect((await read(end)).cut?.kind, `at ${end}`).toBe('failure');
  expect(await read(bytes.length)).toMatchObject({ rows: [{ o: { value: 'été' } }, {}], cut: undefined });
});

test.each([
  { body: `${HEAD}${row('a')}${NOTICE}`, cause: 'too slow' },
  { body: `<x:a> <x:b> "c" .\n<x:a> <x:b> "d"${NOTICE}`, init: N_TRIPLES, cause: 'too slow' },
  { body: '<x:a> <x:b> "c" .\n<x:a> <x:b> "d"', init: N_TRIPLES, cause: 'the connection broke' },
])('keeps the rows before a failure, and says "$cause"', async ({ body, init, cause }) => {
  expect(await readAnswer(new Response(body, init))).toMatchObject({ rows: [{}], cut: { kind: 'failure', cause } });
});

test.each([
  { name: 'rows', piece: '{},\n'.repeat(10_000), most: MOST_ROWS },
  { name: 'bytes', piece: `${row('x'.repeat(MOST_BYTES / 10))},\n`, most: 10 },
])('an answer without end stops at the bound on $name, and is cancelled', async ({ piece, most }) => {
  function* endless() {
    yield HEAD;
    for (;;) yield piece;
  }
  let isCancelled = false;
  const { rows, cut } = await readAnswer(new Response(streamOf(endless(), () => void (isCancelled = true))));
  expect({ count: rows.length, cut, isCancelled }).toEqual({ count: most, cut: { kind: 'bound' }, isCancelled: true });
});
