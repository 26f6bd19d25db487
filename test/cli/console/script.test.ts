import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { cli, startCli } from '../../support/cli.js';
import { mockHost } from '../../support/mock-host.js';
import { workspace } from '../../support/workspace.js';

test('a script loads, queries, explains, saves and runs a file', async () => {
  const { cwd, run } = workspace({
    'my people.ttl': '<urn:x:ada> <urn:x:name> "Ada\\u001B[2J" .',
    'more.ru': 'INSERT DATA { x:bob x:name "Bob" };\nINSERT DATA { x:cy x:name "Cy" }',
  });
  const script = `.load "my people.ttl"
    PREFIX x: <urn:x:>;
    .run more.ru
    SELECT ?name { ?s x:name ?name }

    ORDER BY ?name;
    EXPLAIN ASK { ?s ?p ?o };
    .save names.csv`;
  const { status, stdout, stderr } = await run('console', [], script);
  expect(stderr).toMatch(/^(\([\d.]+ m?s\)\n){4}$/);
  expect(status).toBe(0);
  expect(stdout).toContain('2 added, 0 removed\nname\n──────────────\n"Ada\\u001B[2J"\n"Bob"\n"Cy"\n3 rows\n');
  expect(stdout).toContain('scan');
  expect(readFileSync(join(cwd, 'names.csv'), 'utf8')).toBe('name\r\nAda\u001B[2J\r\nBob\r\nCy\r\n');
});

test('the example fills a repository and saves what a search finds', async () => {
  const { cwd, run } = workspace();
  const script = readFileSync(new URL('../../../examples/console-script.txt', import.meta.url), 'utf8');
  expect((await run('console', [], script)).status).toBe(0);
  expect(readFileSync(join(cwd, 'titles.csv'), 'utf8')).toBe('title\r\nEmma\r\n');
});

test('a script stops at its first failure, which names the place', async () => {
  const { run, csv } = workspace({ 'loop.txt': '.run loop.txt' });
  const script = 'PREFIX x: <urn:> INSERT DATA { x:a x:b 1 };\n\nASK {\n  ?s ?p };\nCLEAR ALL;';
  expect(await run('console', [], script)).toMatchObject({ status: 1, stderr: expect.stringContaining('stdin:4:9: ') });
  expect(await csv('SELECT ?o { ?s ?p ?o }')).toBe('o\r\n1\r\n');
  expect((await run('console', [], '.run loop.txt')).stderr).toBe(
    'loop.txt:1: loop.txt would run itself without end\n',
  );
});

test('a pipe gets each answer before it sends more, and bad bytes are refused', async () => {
  const { cwd } = workspace();
  const child = startCli(['console', '--location', 'store'], { cwd });
  const errors = text(child.stderr);
  child.stdin.write('INSERT DATA { <urn:a> <urn:b> "é" };\r\n');
  expect(String(await once(child.stdout, 'data'))).toBe('1 added, 0 removed\n');
  child.stdin.end(Buffer.from('ASK { ?s ?p "é" };', 'latin1'));
  expect(await errors).toContain('stdin:2: this line is not UTF-8');
});

test('a location that stays open hinders no other process, and is never stale', async () => {
  const { cwd, run } = workspace();
  const insert = (number) => `INSERT DATA { <urn:a> <urn:b> ${number} }`;
  await run('update', [insert(1)]);
  const child = startCli(['console', '--location', 'store'], { cwd });
  onTestFinished(() => child.kill());
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  async function expectAnswer(statement, answer) {
    output = '';
    child.stdin.write(`${statement};\n`);
    await expect.poll(() => output).toBe(answer);
  }
  const expectSum = (sum) =>
    expectAnswer(`ASK { { SELECT (SUM(?o) AS ?n) { ?s ?p ?o } } FILTER (?n = ${sum}) }`, 'true\n');

  await expectSum(1);
  await run('update', [insert(2)]);
  await expectSum(3);
  expect((await run('compact')).status).toBe(0);
  await expectSum(3);
  await expectAnswer(insert(4), '1 added, 0 removed\n');
  rmSync(join(cwd, 'store'), { recursive: true });
  await run('update', [insert(8)]);
  await expectSum(8);
  rmSync(join(cwd, 'store'), { recursive: true });
  await run('update', [insert(16)]);
  await expectSum(16);
});

test("another server's results become a table, and it is told to remove nothing", async () => {
  const results = { head: { vars: ['x'] }, results: { bindings: [{ x: { type: 'literal', value: '\u009B31m' } }] } };
  const other = await mockHost((response) =>
    response.writeHead(200, { 'content-type': 'application/sparql-results+json' }).end(JSON.stringify(results)),
  );
  const input = 'SELECT * {};\n.remove books --yes';
  const { stdout, stderr } = await cli(['console', '--endpoint', `${other.url}/sparql`], { input });
  expect(stdout).toBe('x\n───────────\n"\\u009B31m"\n1 row\n');
  expect(stderr).toContain('is not a Trimaran server');
  expect(other.requests.map(({ method }) => method)).not.toContain('DELETE');
});
