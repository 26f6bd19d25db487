/** A limit on the size of the process's files makes the system refuse LMDB's writes, as a full disk does. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { STORE_FILE } from '../../src/storage/backends/lmdb/store-file.js';
import { cli, cliProcess } from '../support/cli.js';
import { numberedTriples, writeFile } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';
import { serveProcess } from '../support/server.js';

const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';
const NO_ROOM = /cannot write to .*: its file has reached the largest size that the system allows; nothing was changed/;
const TOO_MUCH = `${numberedTriples(200, 'urn:more')}<urn:s0> <urn:long> "${'.'.repeat(600_000)}" .\n`;

const withRoomFor = (kibibytes) => ({ wrapper: ['bash', '-c', `ulimit -f ${kibibytes}; exec "$@"`, 'bash'] });

async function locationWithData() {
  const location = scratchDirectory();
  await cli(['load', '--location', location, '--format', 'nt', '-'], { input: numberedTriples(300) });
  return location;
}

describe.skipIf(process.platform === 'win32')('without room', () => {
  // Off a page's border, the system takes a part of the write and gives no reason.
  test('a write gets 507, reads go on, and a smaller write works', async () => {
    const location = await locationWithData();
    const server = await serveProcess(['--location', location], withRoomFor(513));
    onTestFinished(() => server.stop('SIGKILL'));

    const refusals = [
      await server.post('/store?default', 'application/n-triples', TOO_MUCH),
      await server.update(`DELETE WHERE { <urn:s1> ?p ?o } ; INSERT DATA { ${TOO_MUCH} }`),
    ];
    for (const refusal of refusals) {
      expect(refusal.json()).toMatchObject({ status: 507, detail: expect.stringMatching(NO_ROOM) });
    }
    expect(await server.select(COUNT)).toEqual([{ n: '300' }]);
    expect((await server.update('INSERT DATA { <urn:a> <urn:p> "fits" }')).status).toBe(204);
    expect(await server.select('SELECT ?s { ?s search:matches [ search:query "fits" ] }')).toEqual([{ s: 'urn:a' }]);

    expect(await server.stop()).toBe(0);
    expect(await cli(['verify', '--location', location])).toMatchObject({ status: 0 });
    expect(readdirSync(location).sort()).toEqual(['repo_model.ttl', STORE_FILE, `${STORE_FILE}-lock`]);
  });

  test('a command says so and exits 1, and works once there is room', async () => {
    const location = await locationWithData();
    const load = ['load', '--location', location, writeFile(scratchDirectory(), 'more.nt', TOO_MUCH)];
    const noRoom = withRoomFor(statSync(join(location, STORE_FILE)).size / 1024);
    const count = ['query', '--location', location, '--format', 'csv', COUNT];

    expect(await cliProcess(load, noRoom)).toMatchObject({ status: 1, stderr: expect.stringMatching(NO_ROOM) });
    expect((await cliProcess(count, noRoom)).stdout).toBe('n\r\n300\r\n');
    expect(await cli(load)).toMatchObject({ status: 0 });
    expect((await cli(count)).stdout).toBe('n\r\n501\r\n');
  });

  test('a store that could not be created is no obstacle later', async () => {
    const update = ['update', '--location', scratchDirectory(), 'INSERT DATA { <urn:a> <urn:p> 1 }'];
    expect(await cliProcess(update, withRoomFor(1))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching('^cannot open the store in .*File too large'),
    });
    expect(await cli(update)).toMatchObject({ status: 0, stderr: '' });
  });
});
