/** A MongoDB address as the location of commands, of the library, and of two servers at once. */
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { MongoClient } from 'mongodb';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { trimaranRouter } from '../../src/express.js';
import { compact, Repository, restore } from '../../src/index.js';
import { cliProcess } from '../support/cli.js';
import { client as httpClient } from '../support/client.js';
import { numberedTriples, writeFile } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';
import { serveProcess } from '../support/server.js';
import { adminCommand, startReplicaSet } from './servers/mongodb.js';

const PASSWORD = 'hunter2';
const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';
const modelWith = (id) => `@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .
mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; <http://www.openrdf.org/contrib/lucenesail#indexid> <${id}> ] ;
  mdlc:dumpLocation "\${locationHDT}"^^mdlc:parsedString .`;

let set, host, client;
beforeAll(async () => {
  set = await startReplicaSet({ size: 1 });
  ({ host } = await set.primary());
  await adminCommand(host, { createUser: 'ada', pwd: PASSWORD, roles: ['root'] });
  client = await MongoClient.connect(`mongodb://${host}`, { directConnection: true });
});
afterAll(async () => {
  await client?.close();
  await set?.stop();
});

const newAddress = () => `${set.newAddress().replace('//', `//ada:${PASSWORD}@`)}&authSource=admin`;
const databaseOf = (address) => client.db(new URL(address).pathname.slice(1));
const storesIn = (address) => databaseOf(address).collection('roots').distinct('_id');

async function using(options, work) {
  const repository = await Repository.open({ onWarning: () => {}, ...options });
  return work(repository).finally(() => repository.close());
}
const fill = (location, count) =>
  using({ location }, (store) => store.load({ content: numberedTriples(count), syntax: 'nt' }));
const quadsIn = (location) => using({ location, readOnly: true }, async (store) => (await store.status()).quads);

/** Commands in a new folder, with the address in the environment. None may show the password. */
function commandsOn(location) {
  const cwd = scratchDirectory();
  async function run(args, input = '') {
    const { status, stdout, stderr } = await cliProcess(args, { cwd, input, env: { TRIMARAN_LOCATION: location } });
    expect(stdout + stderr).not.toContain(PASSWORD);
    return { status, output: stdout + stderr };
  }
  async function succeed(args, input = '') {
    const { status, output } = await run(args, input);
    expect(status, output).toBe(0);
    return output;
  }
  return { cwd, run, succeed };
}

describe('commands', () => {
  test('each works on an address, and leaves nothing on disk', async () => {
    const { cwd, succeed } = commandsOn(newAddress());
    const inputs = scratchDirectory();
    const file = (name, content) => writeFile(inputs, name, content);
    await succeed(['load', file('data.nt', numberedTriples(3))]);
    const steps = [
      [['update', 'INSERT DATA { <urn:a> <urn:b> "pear" }'], ''],
      [['model', 'init'], 'mdlc:main'],
      [['model', 'apply', file('model.ttl', modelWith('urn:one'))], 'in force'],
      [['reindex'], ''],
      [['query', 'SELECT * { ?s search:matches [ search:query "pear" ; search:indexid <urn:one> ] }'], 'urn:a'],
      [['dump'], '"pear"'],
      [['void'], 'triples'],
      [['corpus', '--words', file('words.tsv', 'pear\t0\t1\t1\n'), '--docs', file('docs.tsv', '1\tpear\n')], ''],
      [['file', 'put', file('note.txt', 'hello'), '--iri', 'urn:note'], 'urn:note'],
      [['user', 'create', 'alice'], 'alice'],
      [['repository', 'list'], 'default\nalice\n'],
      [['console'], '1 added', '.use alice\nINSERT DATA { <urn:x> <urn:y> 1 };\n'],
      [['clear', '--repository', 'alice', '--yes'], 'removed 1 statement from the store in mongodb://127.0.0.1'],
      [['compact', '--repository', 'alice'], 'dropped 3 unused terms'],
      [['verify'], 'ok:'],
    ];
    for (const [args, expected, input] of steps) expect(await succeed(args, input)).toContain(expected);
    expect(readdirSync(cwd)).toEqual([]);
  }, 240_000);

  test('a reader creates no store', async () => {
    const address = newAddress();
    expect(await commandsOn(address).run(['query', COUNT])).toMatchObject({
      status: 1,
      output: expect.stringContaining('there is no store in mongodb://'),
    });
    expect(await databaseOf(address).collections()).toEqual([]);
  });

  test('a backup of all repositories goes to a folder and back, and a private one stays private', async () => {
    const [first, second] = [newAddress(), newAddress()];
    const { cwd, succeed } = commandsOn(first);
    await fill(first, 5);
    await succeed(['user', 'create', 'alice']);
    await succeed(['backup', '--all', '--output', 'one']);
    await succeed(['restore', 'one', '--location', 'data']);
    await succeed(['backup', '--all', '--output', 'two', '--location', 'data']);
    await succeed(['restore', 'two', '--location', second]);
    expect(await quadsIn(second)).toBe(5);
    expect(await databaseOf(second).collection('repositories').findOne({ _id: 'alice' })).toMatchObject({
      isPrivate: true,
    });
    expect(readdirSync(cwd).sort()).toEqual(['data', 'one', 'two']);
  }, 120_000);
});

describe('the library', () => {
  const faults = {
    'a wrong password': () => `mongodb://ada:not-${PASSWORD}@${host}/x`,
    'an unescaped slash': () => `mongodb://ada:${PASSWORD}/${PASSWORD}@${host}/x`,
    'an unescaped at sign': () => `mongodb://ada:${PASSWORD}@${PASSWORD}:x@${host}/x`,
    'a bad escape': () => `mongodb://ada:${PASSWORD}%@${host}/x`,
    'a bad option': () => `mongodb://ada:${PASSWORD}@${host}/x?colour=red`,
    'a misspelt scheme': () => `mongo://ada:${PASSWORD}@${host}/x`,
    'a port with mongodb+srv': () => `mongodb+srv://ada:${PASSWORD}@${host}/x`,
  };
  test.each(Object.keys(faults))('refuses %s without showing the password', async (fault) => {
    const error = await Repository.open({ location: faults[fault]() }).catch((error) => error);
    expect(error.name).toMatch(/^(Storage|Usage)Error$/);
    expect(`${error.stack} ${error.cause?.stack}`).not.toContain(PASSWORD);
  });

  test('restores all or nothing, and overwrites neither unasked nor under a user', async () => {
    const [location, folder] = [newAddress(), scratchDirectory()];
    const [backup, cut] = [join(folder, 'whole'), join(folder, 'cut')];
    await using({}, async (source) => {
      await source.load({ content: numberedTriples(2000), syntax: 'nt' });
      const chunks = [];
      for await (const chunk of await source.backup()) chunks.push(Buffer.from(chunk));
      writeFileSync(backup, Buffer.concat(chunks));
    });
    writeFileSync(cut, readFileSync(backup).subarray(0, -20));

    await expect(restore({ location, backup: cut })).rejects.toThrow(cut);
    expect(await storesIn(location)).toEqual([]);
    await fill(location, 3);
    await expect(restore({ location, backup })).rejects.toThrow('holds data');
    await expect(restore({ location, backup: cut, replace: true })).rejects.toThrow(cut);
    await using({ location }, () => expect(restore({ location, backup, replace: true })).rejects.toThrow('is in use'));
    expect(await quadsIn(location)).toBe(3);

    await restore({ location, backup, replace: true });
    expect(await quadsIn(location)).toBe(2000);
    expect(await storesIn(location)).toHaveLength(1);
    expect(await databaseOf(location).collections()).toHaveLength(6);
  });

  test('compacts beside a writer', async () => {
    const location = newAddress();
    await fill(location, 3);
    await using({ location }, async (store) => {
      await store.update('DELETE WHERE { <urn:s0> ?p ?o }');
      expect(await compact({ location })).toMatchObject({ termsDropped: 2 });
      await store.update('INSERT DATA { <urn:s0> <urn:number> "0" }');
      expect(await store.verify()).toMatchObject({ problems: [], quads: 3 });
    });
  });

  test('serves an address in an express app', async () => {
    const location = newAddress();
    await using({ location }, async (store) => {
      const server = express().use(trimaranRouter(store)).listen(0, '127.0.0.1');
      onTestFinished(() => void server.close());
      await once(server, 'listening');
      await fill(location, 2);
      expect(await httpClient(`http://127.0.0.1:${server.address().port}`).select(COUNT)).toEqual([{ n: '2' }]);
    });
  });

  test('a named model replaces only the default one', async () => {
    const location = newAddress();
    const warnings = [];
    const textUnder = (id) =>
      using(
        { location, model: { text: modelWith(id) }, onWarning: (warning) => warnings.push(warning) },
        async (store) => {
          const { source, settings } = await store.model();
          expect(settings.dumpLocation).toBe('hdt-store/');
          return source.text;
        },
      );
    await fill(location, 1);
    expect(await textUnder('urn:one')).toBe(modelWith('urn:one'));
    expect(await textUnder('urn:two')).toBe(modelWith('urn:one'));
    expect(warnings).toEqual([expect.stringContaining('replaces the default'), expect.stringContaining('keeps it')]);
  });
});

describe('two servers', () => {
  const TURTLE = { 'content-type': 'text/turtle' };
  const ADMIN = { authorization: 'Bearer admin' };
  let address, first, second;
  const start = (args = []) => serveProcess(args, { env: { TRIMARAN_LOCATION: address, TRIMARAN_TOKEN: 'admin' } });
  const ask = (server, name, headers = {}) =>
    server.send(`/repositories/${name}/sparql?query=ASK{?s?p?o}`, { headers });
  const asAdmin = (server, method, path, body = undefined, type = {}) =>
    server.send(path, { method, body, headers: { ...ADMIN, ...type } });

  /** The reads of the store, without the renewals of leases and the freeing that go on in the background. */
  async function readsDuring(work) {
    const database = databaseOf(address);
    await database.command({ profile: 2 });
    await work();
    await database.command({ profile: 0 });
    const profile = database.collection('system.profile');
    const entries = await profile.find({ appName: 'trimaran' }).toArray();
    await profile.drop();
    return entries
      .filter(({ ns, command }) => !ns.endsWith('.lists') && !command.findAndModify)
      .map(({ ns }) => ns.replace(/^\w+\./, ''));
  }

  beforeAll(async () => {
    address = newAddress();
    [first, second] = await Promise.all([start(), start()]);
  });
  afterAll(async () => {
    expect(await Promise.all([first.stop(), second.stop()])).toEqual([0, 0]);
    expect(first.output() + second.output()).not.toContain(PASSWORD);
  });

  test('a warm query costs one round trip', async () => {
    await first.update(`INSERT DATA { ${numberedTriples(10)} }`, ADMIN);
    expect(await second.select(COUNT)).toEqual([{ n: '10' }]);
    await sleep(5000); // until the replaced blocks have been freed
    const reads = await readsDuring(async () => {
      for (let round = 0; round < 20; round++) await second.select(COUNT);
    });
    expect(reads).toEqual(Array(20).fill('roots'));
  });

  test('prefixes that are changed through both at once all hold', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const patch = (name, at) =>
      asAdmin(at % 2 ? first : second, 'PATCH', '/admin/prefixes', `{"${name}":"urn:${name}:"}`, {
        'content-type': 'application/json',
      });
    await Promise.all(names.map(patch));
    for (const server of [first, second]) {
      expect(
        await server.select(`SELECT ?x { VALUES ?x { ${names.map((name) => `${name}:1`).join(' ')} } }`),
      ).toHaveLength(6);
    }
  });

  test('a model holds for both, also after a start with an old file', async () => {
    const ids = async (server) => (await server.send('/indexes')).json().map(({ id }) => id);
    const file = writeFile(scratchDirectory(), 'old.ttl', modelWith('urn:old'));
    await commandsOn(address).succeed([
      'model',
      'apply',
      writeFile(scratchDirectory(), 'new.ttl', modelWith('urn:new')),
      '--endpoint',
      `${first.url}/sparql`,
      '--token',
      'admin',
    ]);
    expect(await ids(second)).toEqual(['urn:new']);
    const third = await start(['--model', file]);
    onTestFinished(() => third.stop());
    expect(third.output()).toContain('keeps it');
    expect(await ids(third)).toEqual(['urn:new']);
    expect((await asAdmin(third, 'GET', '/admin/status')).text).not.toContain(PASSWORD);
  });

  test('of two creations one wins, and a drop elsewhere is followed', async () => {
    const created = await Promise.all([first, second].map((server) => asAdmin(server, 'PUT', '/repositories/books')));
    expect(created.map(({ status }) => status).sort()).toEqual([201, 409]);
    await asAdmin(first, 'POST', '/repositories/books/store?default', numberedTriples(1), TURTLE);
    expect((await ask(second, 'books')).json().boolean).toBe(true);

    await asAdmin(first, 'DELETE', '/repositories/books');
    await asAdmin(first, 'PUT', '/repositories/books');
    expect((await ask(second, 'books')).json().boolean).toBe(false);
    await asAdmin(first, 'DELETE', '/repositories/books');
    expect((await ask(second, 'books', ADMIN)).status).toBe(404);
    expect(await storesIn(address)).toEqual(['default']);
  });

  test("a user's repository is private at once, and a revocation reaches the other server", async () => {
    const { succeed } = commandsOn(address);
    await asAdmin(first, 'PUT', '/repositories/alice');
    expect((await ask(second, 'alice')).status).toBe(200);
    await asAdmin(first, 'DELETE', '/repositories/alice');
    await succeed(['user', 'create', 'alice']);
    expect((await ask(second, 'alice')).status).toBe(404);

    const { id, token } = (await asAdmin(first, 'POST', '/admin/users/alice/tokens')).json();
    const alice = { authorization: `Bearer ${token}` };
    expect((await ask(second, 'alice', alice)).status).toBe(200);
    await asAdmin(first, 'DELETE', `/admin/users/alice/tokens/${id}`);
    expect((await ask(second, 'alice', alice)).status).toBe(401);
  });

  test('a server of one repository does not reach the others', async () => {
    await Promise.all(['maps', 'songs'].map((name) => asAdmin(first, 'PUT', `/repositories/${name}`)));
    const third = await start(['--repository', 'maps']);
    onTestFinished(() => third.stop());
    expect((await asAdmin(third, 'GET', '/repositories')).json()).toEqual([{ name: 'default', isOpen: true }]);
    expect((await asAdmin(third, 'DELETE', '/repositories/songs')).status).toBe(404);
  });

  test('events come for commits made elsewhere, and the polling ends with the last listener', async () => {
    const [stream] = await once(second.start('/events').end(), 'response');
    let events = '';
    stream.on('data', (chunk) => (events += chunk));
    await first.update('INSERT DATA { <urn:news> <urn:p> 1 }', ADMIN);
    await expect.poll(() => events, { timeout: 20_000 }).toContain('urn:news');
    stream.destroy();
    await expect.poll(() => readsDuring(() => sleep(600)), { timeout: 20_000 }).toEqual([]);
  });

  test("qEndpoint's dump says that there is no folder", async () => {
    const response = await asAdmin(first, 'GET', '/api/endpoint/dump');
    expect(response.json()).toEqual({ completed: false });
    expect(JSON.stringify(response.headers)).toContain('no folder');
  });

  test('health tells when the database does not answer', async () => {
    const block = (mode) =>
      adminCommand(host, {
        configureFailPoint: 'failCommand',
        mode,
        data: { failCommands: ['ping'], blockConnection: true, blockTimeMS: 4000 },
      });
    expect((await first.send('/health')).status).toBe(200);
    await block({ times: 1 });
    expect((await first.send('/health')).status).toBe(503);
    await expect.poll(async () => (await first.send('/health')).status, { timeout: 20_000 }).toBe(200);
  });
});
