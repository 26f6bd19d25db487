/** The console in a real terminal, which util-linux's `script` provides. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN } from '../../support/cli.js';
import { ENDLESS_QUERY, numberedTriples } from '../../support/product.js';
import { workspace } from '../../support/workspace.js';
import { serveForTest } from '../support.js';

const hasScript = String(spawnSync('script', ['--version']).stdout).includes('util-linux');
const [UP, CTRL_C, CTRL_D] = ['\u001B[A', '\u0003', '\u0004'];
const pasted = (text) => `\u001B[200~${text}\u001B[201~`;

async function openConsole(cwd, target) {
  const env = { ...process.env, TERM: 'xterm', NODE: process.execPath, BIN, TRIMARAN_HISTORY: 'history' };
  const command = `stty cols 200; exec "$NODE" "$BIN" console ${target}`;
  const child = spawn('script', ['-qec', command, '/dev/null'], { cwd, env });
  onTestFinished(() => void child.kill());
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
  async function type(keys, expected) {
    screen = '';
    child.stdin.write(keys);
    await vi.waitFor(() => expect(stripVTControlCharacters(screen)).toMatch(expected), { timeout: 20_000 });
  }
  await type('', /default> $/);
  return {
    type,
    async leave() {
      child.stdin.write(CTRL_D);
      return (await once(child, 'close'))[0];
    },
  };
}

const PEOPLE = `@prefix ex: <http://example.org/> . ex:ada a ex:Person ; ex:surname "Lovelace" .\n${numberedTriples(1000)}`;

test.skipIf(!hasScript)('completes, takes a paste, cancels, asks before a removal, and remembers', async () => {
  const { cwd } = workspace({ 'people.ttl': PEOPLE });
  const { type, leave } = await openConsole(cwd, '--location store');
  await type('.lo\t', /ad$/);
  await type(' peo\t', /ple\.ttl$/);
  await type('\r', /loaded 1,002 statements[^]*default> $/);
  await type('SEL\t', /ECT$/);
  await type(' ?name { # who;\r', /\{> $/);
  await type('?s a \t', /ex:Person$/);
  await type(' ; ex:su\t', /rname$/);
  await type(' ?name }\r', /\.\.\.> $/);
  await type('\r', /"Lovelace"\s+1 row\s+\([\d.]+ m?s\)\s+default> $/);

  await type(pasted(`${ENDLESS_QUERY.replaceAll('\n', '\r\r')};\r`), /\};/);
  await type(CTRL_C, /cancelled\s+default> $/);
  await type('CLEAR ALL\r', /\.\.\.> $/);
  await type(CTRL_C, /default> $/);
  await type('\r', /default> $/);

  await type('.create books\r', /created[^]*default> $/);
  await type('.use b\t', /ooks$/);
  await type('\r', /books> $/);
  await type('.remove books\r', /\[y\/N\] $/);
  await type('n\r', /nothing was removed\s+books> $/);
  await type('.remove books\r', /\[y\/N\] $/);
  await type('y\r', /removed the repository books\s+default> $/);
  await type('ASK { ?s a\r', /\{> $/);
  await type('ex:Person };\r', /true[^]*default> $/);
  expect(await leave()).toBe(0);

  const next = await openConsole(cwd, '--location store');
  await next.type(UP, /ASK \{ \?s a ex:Person \};$/);
  await next.type('\r', /true/);
  expect(statSync(join(cwd, 'history')).mode & 0o777).toBe(0o600);
});

test.skipIf(!hasScript)("Ctrl-C ends a server's query, and the history holds no token", async () => {
  const { cwd } = workspace();
  const server = await serveForTest(['--location', 'store', '--token', 'sesame'], { cwd });
  const headers = { authorization: 'Bearer sesame' };
  await server.update(`INSERT DATA { ${numberedTriples(1000)} }`, headers);
  const isRunning = async () => (await server.send('/admin/status', { headers })).text.includes('urn:number');

  const { type, leave } = await openConsole(cwd, `--endpoint ${server.url}/sparql --token sesame`);
  await type(pasted(`${ENDLESS_QUERY};\r`), /\};/);
  await expect.poll(isRunning, { timeout: 20_000 }).toBe(true);
  await type(CTRL_C, /cancelled\s+default> $/);
  await expect.poll(isRunning, { timeout: 20_000 }).toBe(false);
  await type('ASK { ?s ?p "sesame" };\r', /false[^]*default> $/);
  await leave();
  expect(readFileSync(join(cwd, 'history'), 'utf8')).toMatch(/^SELECT \(COUNT[^\n]*\n$/);
});
