import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CancelledError, QueryError, Repository, UnavailableError } from '../../src/index.js';
import { LmdbBackend } from '../../src/storage/backends/lmdb/lmdb-backend.js';
import { Store } from '../../src/store/store.js';
import { linesOf, textModel } from '../search/text/helpers.js';
import { cliProcess } from '../support/cli.js';
import { writeFile } from '../support/product.js';
import { seededRandom } from '../support/random.js';
import { loadTrig, rowsOf, update, withPrefixes } from '../support/repository.js';
import { scratchDirectory } from '../support/scratch.js';
import { serveProcess } from '../support/server.js';
import { ACCEPTANCE_CASES, runCase } from './acceptance-cases.js';
import { startGate } from './servers/gate.js';
import { startReplicaSet } from './servers/mongodb.js';
import { startOpenSearch } from './servers/opensearch.js';

let server;
beforeAll(async () => {
  server = await startOpenSearch();
});
afterAll(() => server.stop());

const FRUIT = ':a :name "ripe pear" . :b :name "green pear" ; :note "sharp" . :c :name "plum" .';
const PATIENTLY = { timeout: 60_000 };

const engineAt = (url) => `mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "${url}"`;
const modelOf = (properties) => ({ text: withPrefixes(textModel(properties)) });
const searchFor = (text) => `SELECT ?s { ?s search:matches [ search:query ${JSON.stringify(text)} ] }`;
const found = async (repository, text) => (await linesOf(repository, searchFor(text))).join(' ');
const deliveryOf = async (repository) => (await repository.status()).indexes[0].delivery;
const delivered = (repository) => expect.poll(() => deliveryOf(repository), PATIENTLY).toEqual({ pending: 0 });

async function call(method, path, body) {
  const headers = { 'content-type': 'application/json' };
  return (await fetch(server.url + path, { method, headers, body: JSON.stringify(body) })).json();
}

/** A gate that the operator has named. `indexes` gives the aliases of each index that was made through it. */
async function allowedGate() {
  const gate = await startGate(server.url);
  vi.stubEnv('TRIMARAN_OPENSEARCH_URL', gate.url);
  const indexes = async () => {
    const all = Object.entries(await call('GET', '/trimaran-*/_alias'));
    const own = all.filter(([name]) => gate.requests.some(({ url }) => url === `/${name}`));
    return Object.fromEntries(own.map(([name, { aliases }]) => [name, Object.keys(aliases)]));
  };
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    for (const name of Object.keys(await indexes())) await call('DELETE', `/${name}`);
  });
  return Object.assign(gate, { indexes, names: async () => Object.keys(await indexes()) });
}

async function open(options, data) {
  const repository = await Repository.open(options);
  onTestFinished(() => repository.close());
  if (data) await loadTrig(repository, data);
  return repository;
}

async function setUp(data, { properties = '', ...options } = {}) {
  const gate = await allowedGate();
  return {
    gate,
    repository: await open({ model: modelOf(`${engineAt(gate.url)} ; ${properties}`), ...options }, data),
  };
}

describe.skipIf(ACCEPTANCE_CASES.length === 0)('the acceptance cases of search:matches', () => {
  const OTHER_FORMS = /textMatch|text:query|contains-word|textSearch|mdlc:engine/;
  const cases = ACCEPTANCE_CASES.filter((one) => /search:matches/.test(JSON.stringify(one)));
  test.for(cases.filter((one) => !OTHER_FORMS.test(JSON.stringify(one))))('$name', async (acceptanceCase) => {
    const { url } = await allowedGate();
    const written = acceptanceCase.model ?? modelOf('').text;
    const model = written.replaceAll('mdlc:type mdlc:luceneNode', `$& ; ${engineAt(url)}`);
    await runCase({ ...acceptanceCase, model }, {});
  });
});

describe('beside the built-in engine', () => {
  const WORDS = "pear pears peach the house houses Häuser Haus green Grün o'neill 42 東京 都 a-b".split(' ');
  const LUCENE = [
    ...['pear', 'house Haus', '+pear -green', 'pear AND (the OR grün)', '-pear', '*:*', '*:* -pea*', 'pear^3 green^0'],
    ...['"green pear"', '"pear house"~2', '"pear pear"~3', '"the houses"', '東京', 'pea*', 'h?us*', 'h*s', 'a-b'],
    ...['peer~1', 'haus~', 'enpear~2', '/pea(r|ch)s?/', '/~(pear)/', '/.*/', '/<40-50>/', '/\\d+/', '[green TO pear}'],
    ...['[* TO h]', 'http\\:\\/\\/example.org\\/note:pear green', 'uri:"http://example.org/s1" pear', "o'neill"],
  ];

  function randomWrite({ pick, list, below, chance }) {
    const text = () => `"${list(below(4), () => pick(WORDS)).join(' ')}"${pick(['', '@en', '@de'])}`;
    const triple = () => `:s${below(12)} ${pick([':name', ':note'])} ${text()} .`;
    const quad = () => (chance(0.3) ? `GRAPH :g { ${triple()} }` : triple());
    if (chance(0.7)) return `INSERT DATA { ${list(8, quad).join(' ')} }`;
    return pick([`DELETE WHERE { :s${below(12)} ?p ?o }`, `DELETE WHERE { :s${below(12)} :name ?o }`, 'CLEAR NAMED']);
  }

  test.for(['standard', 'auto', 'keyword'])('finds the same through random writes, under "%s"', async (analyzer) => {
    const random = seededRandom(analyzer.length);
    const properties = `mdlc:analyzer "${analyzer}"`;
    const { repository } = await setUp('', { properties, termsPerSweepStep: 5 });
    const builtin = await open({ model: modelOf(properties) });
    let rows = 0;
    for (let round = 0; round < 12; round++) {
      const write = randomWrite(random);
      await Promise.all([update(repository, write), update(builtin, write)]);
      const typed = () => random.list(1 + random.below(2), () => random.pick(WORDS)).join(' ');
      const searches = [
        ...LUCENE.filter((_, position) => position % 3 === round % 3).map((text) => ['lucene', text]),
        ['plain', typed()],
        ['typeahead', typed().slice(0, -1)],
      ];
      for (const [syntax, text] of searches) {
        const property = random.pick(['', 'search:property :name ;', 'search:property ?p ;']);
        const select = `SELECT * { ?s search:matches [ search:query ${JSON.stringify(text)} ;
          search:syntax "${syntax}" ; ${property} search:snippet ?snippet ] }`;
        const expected = await linesOf(builtin, select);
        expect(await linesOf(repository, select), select).toEqual(expected);
        rows += expected.length;
      }
    }
    expect(rows).toBeGreaterThan(100);
    expect((await repository.verify()).problems).toEqual([]);
  });

  test('scores the same in a fresh index, and so does a document that is not committed yet', async () => {
    const { repository } = await setUp(FRUIT);
    const builtin = await open({ model: modelOf('') }, FRUIT);
    const scores = async (source, text) => {
      const select = `SELECT * { ?s search:matches [ search:query ${JSON.stringify(text)} ; search:score ?score ] }`;
      return (await rowsOf(source, select)).map(({ s, score }) => [s, Number(score.split('"')[1]).toFixed(4)]);
    };
    for (const text of ['pear sharp^2', '"ripe pear"', 'p*', 'http\\:\\/\\/example.org\\/name:pear']) {
      expect(await scores(repository, text)).toEqual(await scores(builtin, text));
    }
    await repository.transaction(async (tx) => {
      await update(tx, 'DELETE DATA { :a :name "ripe pear" } ; INSERT DATA { :a :name "soft pear" }');
      expect(await scores(tx, 'pear')).toEqual(await scores(builtin, 'pear'));
    });
  });

  test('takes odd and long texts', async () => {
    const long = 'é'.repeat(40_000);
    const data = `:a :name "${long}", "" . :b :name "x\\u0003y\\u0004z", 7 . :c :name "${long}s" .`;
    const { repository } = await setUp(data, { properties: 'mdlc:analyzer "keyword"' });
    const builtin = await open({ model: modelOf('mdlc:analyzer "keyword"') }, data);
    for (const text of [`"${long}"`, 'éé*', 'y', 'x*', '7', '*:*']) {
      expect(await found(repository, text)).toBe(await found(builtin, text));
    }
  });

  test('refuses by name what it cannot do', async () => {
    const { repository } = await setUp(FRUIT);
    const select = 'SELECT * { ?s <http://jena.apache.org/text#query> "pear" }';
    await expect(rowsOf(repository, select)).rejects.toThrow(/text:query do not work on mdlc:openSearchEngine/);
    await expect(found(repository, '"ripe pear"~5000')).rejects.toThrow(QueryError);
    const clauses = Array.from({ length: 40 }, (_, number) => `(${`pear${number} `.repeat(30)})^2`).join(' ');
    await expect(
      found(
        repository,
        clauses.replace(/pear/g, (word, at) => word + at),
      ),
    ).rejects.toThrow(QueryError);
  });
});

test('gives more than 10,000 hits, and keeps nothing that has been delivered', async () => {
  const location = scratchDirectory();
  const lines = Array.from({ length: 12_000 }, (_, number) => `:s${number} :name "pear ${'x '.repeat(number % 7)}" .`);
  const { repository } = await setUp(lines.join('\n'), { location });
  expect(new Set(await linesOf(repository, searchFor('pear'))).size).toBe(12_000);
  const best = 'SELECT ?s { ?s search:matches [ search:query "pear" ; search:score ?n ] } ORDER BY DESC(?n) LIMIT 2';
  expect(await rowsOf(repository, best)).toEqual(await rowsOf(await open({}, lines.join('\n')), best));
  await repository.close();

  const store = new Store(await LmdbBackend.open(location));
  onTestFinished(() => store.close());
  const sizes = await store.read(({ sections }) =>
    [...sections.values()].flatMap(({ trees }) => trees.outbox?.size ?? []),
  );
  expect(sizes).toEqual([0]);
});

describe('a search sees its own snapshot', () => {
  const CHANGE = 'DELETE WHERE { :a ?p ?o } ; DELETE DATA { :b :name "green pear" } ; INSERT DATA { :c :note "pear" }';

  test('when the index has moved on', async () => {
    const { gate, repository } = await setUp(FRUIT);
    const held = gate.hold(/point_in_time/);
    const early = found(repository, 'pear');
    const letThrough = await held;
    await update(repository, CHANGE);
    expect(await found(repository, 'pear')).toBe(':c');
    await letThrough();
    expect(await early).toBe(':a :b');
  });

  test('in a transaction, which leaves no trace if it fails', async () => {
    const { repository } = await setUp(FRUIT);
    const failing = repository.transaction(async (tx) => {
      await update(tx, CHANGE);
      throw new Error(`found ${await found(tx, 'pear')}`);
    });
    await expect(failing).rejects.toThrow(/^found :c$/);
    expect(await found(repository, 'pear')).toBe(':a :b');
  });

  test('when a stalled delivery arrives after a later one has removed its document', async () => {
    const { gate, repository } = await setUp();
    const held = gate.hold(/_bulk/);
    await loadTrig(repository, FRUIT);
    const letThrough = await held;
    await update(repository, CHANGE);
    expect(await found(repository, 'pear')).toBe(':c');
    await letThrough();
    expect((await repository.verify()).problems).toEqual([]);
    expect(await found(repository, 'pear')).toBe(':c');
  });

  test('while many write and search at once', async () => {
    const { repository } = await setUp(FRUIT);
    const both = `SELECT (SUM(?hit) AS ?hits) (SUM(?fact) AS ?facts) {
      { ?s search:matches [ search:query "quince" ] BIND(1 AS ?hit) BIND(0 AS ?fact) }
      UNION { ?s :name "quince" BIND(0 AS ?hit) BIND(1 AS ?fact) } }`;
    const work = async (worker) => {
      for (let step = 0; step < 9; step++) {
        await update(
          repository,
          `${step % 3 === 2 ? 'DELETE' : 'INSERT'} DATA { :w${worker}x${step >> 1} :name "quince" }`,
        );
        const [{ hits, facts }] = await rowsOf(repository, both);
        expect(hits).toBe(facts);
      }
    };
    await Promise.all([0, 1, 2, 3].map(work));
  });

  const deleteBy = (query) => (index) => call('POST', `/${index}/_delete_by_query?refresh`, { query });
  test.for([
    ['deleted', (index) => call('DELETE', `/${index}`)],
    ['emptied', deleteBy({ match_all: {} })],
    ['partly emptied', deleteBy({ term: { words_0: 'ripe' } })],
  ])('when somebody has %s the index', async ([, harm]) => {
    const more = Array.from({ length: 300 }, (_, number) => `:s${number} :name "fig" .`).join('');
    const { gate, repository } = await setUp(FRUIT + more);
    await delivered(repository);
    await update(repository, 'INSERT DATA { :d :name "pear" }');
    await delivered(repository);
    const [index] = await gate.names();
    await call('POST', `/${index}/_refresh`);
    await harm(index);
    expect(await found(repository, 'pear')).toBe(':a :b :d');
    expect(await gate.names()).not.toContain(index);
  });
});

test('a long delivery that breaks off goes on from where it was, also after the outbox has been trimmed', async () => {
  const lines = Array.from({ length: 4500 }, (_, number) => `:s${number} :name "fig" .`);
  const location = scratchDirectory();
  const { gate, repository } = await setUp(lines.join('\n'), { location });
  await repository.close();
  await call('DELETE', `/${(await gate.names())[0]}`);

  gate.requests.length = 0;
  const [first, second] = [gate.hold(/_bulk/), gate.hold(/_bulk/)];
  const reopened = await open({ location }, FRUIT);
  await (
    await first
  )();
  await second;
  await update(reopened, 'DELETE WHERE { :s1 ?p ?o } ; DELETE WHERE { :s4400 ?p ?o }');
  expect(await linesOf(reopened, searchFor('fig plum'))).toHaveLength(4499);
  expect(gate.requests.filter(({ url }) => url.includes('_bulk'))).toHaveLength(4);
});

test.for([/point_in_time\?/, /^\/_search$/])(
  'a search that is cancelled at %s closes its point in time',
  async (step) => {
    const { gate, repository } = await setUp(FRUIT);
    await delivered(repository);
    const openViews = async () => (await call('GET', '/_search/point_in_time/_all')).pits ?? [];
    const before = (await openViews()).map((view) => view.pit_id);
    const [held, cancel] = [gate.hold(step), new AbortController()];
    const search = repository.query(withPrefixes(searchFor('pear')), { signal: cancel.signal });
    const outcome = search.then((result) => result.toArray()).catch((error) => error);
    const letThrough = await held;
    cancel.abort();
    await letThrough();
    expect(await outcome).toBeInstanceOf(CancelledError);
    await expect.poll(async () => (await openViews()).filter((view) => !before.includes(view.pit_id))).toEqual([]);
  },
);

test('an index that is deleted as it is being made does not come back with the wrong analyzer', async () => {
  const { gate, repository } = await setUp('', { properties: 'mdlc:analyzer "keyword"' });
  const held = gate.hold(/^\/trimaran(-[^-/]+){3,}\/_doc\/progress/);
  await loadTrig(repository, FRUIT);
  const letThrough = await held;
  await call('DELETE', `/${(await gate.names())[0]}`);
  await letThrough();
  expect(await found(repository, '"ripe pear"')).toBe(':a');
});

test('verify reports a document that OpenSearch has lost', async () => {
  const { gate, repository } = await setUp(FRUIT);
  await delivered(repository);
  await call('POST', `/${(await gate.names())[0]}/_delete_by_query?refresh`, { query: { term: { words_0: 'plum' } } });
  expect((await repository.verify()).problems).toMatchObject([{ problem: expect.stringContaining('other documents') }]);
});

test('in an outage writes go on and searches get 503, and a killed server loses no change', async () => {
  const gate = await allowedGate();
  const folder = scratchDirectory();
  const model = writeFile(folder, 'model.ttl', modelOf(engineAt(gate.url)).text);
  const start = async () => {
    const started = await serveProcess(['--location', join(folder, 'store'), '--model', model]);
    onTestFinished(() => started.stop('SIGKILL'));
    return started;
  };
  const lagOf = async (trimaran) => (await trimaran.send('/admin/status')).json().indexes[0].delivery;
  const search = withPrefixes(searchFor('pear'));

  const first = await start();
  await first.update(withPrefixes(`INSERT DATA { ${FRUIT} }`));
  expect(await first.select(search)).toHaveLength(2);
  gate.isDown = true;
  const written = await first.update(withPrefixes('DELETE WHERE { ?s :name ?o } ; INSERT DATA { :d :name "pear" }'));
  expect(written.status).toBeLessThan(300);
  expect(await first.query(search)).toMatchObject({ status: 503, text: expect.stringContaining('cannot be reached') });
  expect(await lagOf(first)).toEqual({ pending: 4, problem: expect.stringContaining('cannot be reached') });
  await first.stop('SIGKILL');

  const second = await start();
  gate.isDown = false;
  await expect.poll(() => lagOf(second), PATIENTLY).toEqual({ pending: 0 });
  expect(await second.select(search)).toEqual([{ s: 'http://example.org/d' }]);
});

test('two writers that share a store in MongoDB share one index, also of several shards', async () => {
  const replicaSet = await startReplicaSet({ size: 1 });
  onTestFinished(() => replicaSet.stop());
  const template = { index_patterns: ['trimaran-*'], template: { settings: { number_of_shards: 3 } } };
  await call('PUT', '/_index_template/trimaran', template);
  onTestFinished(() => call('DELETE', '/_index_template/trimaran'));
  const location = replicaSet.newAddress();
  const { gate, repository } = await setUp(FRUIT, { location });
  const writers = [repository, await open({ location })];

  const work = async (writer, number) => {
    for (let step = 1; step <= 5; step++) {
      await update(
        writer,
        `DELETE WHERE { :w${number} :name ?o } ; INSERT DATA { :w${number} :name "n${number}x${step}" }`,
      );
      const other = writers[1 - number];
      expect([await found(other, `n${number}x${step}`), await found(other, `n${number}x${step - 1}`)]).toEqual([
        `:w${number}`,
        '',
      ]);
    }
  };
  await Promise.all(writers.map(work));
  expect(await gate.names()).toHaveLength(1);
  await writers[1].reindex();
  expect(await found(repository, 'pear')).toBe(':a :b');
});

describe('rebuilding', () => {
  test('a reindex builds aside while searches go on, moves the alias, and deletes the old index', async () => {
    const { gate, repository } = await setUp(FRUIT, { location: scratchDirectory() });
    await delivered(repository);
    const [old] = await gate.names();
    const held = gate.hold(/_bulk/);
    const reindex = repository.reindex();
    const letThrough = await held;
    await update(repository, 'INSERT DATA { :d :name "pear" }');
    expect(await found(repository, 'pear')).toBe(':a :b :d');
    const current = (await gate.indexes())[old].find((alias) => alias.includes('current'));
    await letThrough();
    await reindex;
    expect(await found(repository, 'pear')).toBe(':a :b :d');
    await repository.close();
    expect(Object.entries(await gate.indexes())).toEqual([
      [expect.not.stringContaining(old), expect.arrayContaining([current])],
    ]);
  });

  test('a reindex in an outage changes nothing, and a model without the engine leaves no index', async () => {
    const { gate, repository } = await setUp(FRUIT, { location: scratchDirectory() });
    await delivered(repository);
    gate.isDown = true;
    await expect(repository.reindex()).rejects.toThrow(UnavailableError);
    gate.isDown = false;
    expect(await found(repository, 'pear')).toBe(':a :b');
    await repository.setModel(modelOf(''));
    await repository.close();
    expect(await gate.names()).toEqual([]);
  });

  test('a copy has an index of its own, and so has a store that was put back to an earlier state', async () => {
    const [location, copy] = [scratchDirectory(), scratchDirectory()];
    const { gate, repository } = await setUp(FRUIT, { location });
    await repository.close();
    cpSync(location, copy, { recursive: true });
    const earlier = scratchDirectory();
    cpSync(location, earlier, { recursive: true });

    const stores = [await open({ location }, ':d :name "pear" .'), await open({ location: copy }, ':e :name "pear" .')];
    expect(await Promise.all(stores.map((store) => found(store, 'pear')))).toEqual([':a :b :d', ':a :b :e']);
    expect(await gate.names()).toHaveLength(2);

    await stores[0].close();
    for (const name of readdirSync(location)) rmSync(join(location, name), { recursive: true });
    cpSync(earlier, location, { recursive: true });
    const restored = await open({ location }, ':f :name "plum" .');
    expect(await found(restored, 'pear')).toBe(':a :b');
    expect(await found(restored, 'plum')).toBe(':c :f');
  });
});

describe('the operator decides', () => {
  test('which clusters a model may name', async () => {
    const { repository } = await setUp(FRUIT);
    const other = await startGate(server.url);
    const model = modelOf(engineAt(other.url));
    await expect(repository.setModel(model)).rejects.toThrow(`TRIMARAN_OPENSEARCH_URL=${other.url}`);
    const checked = await cliProcess(['model', 'check', writeFile(scratchDirectory(), 'model.ttl', model.text)]);
    expect(checked.stdout + checked.stderr).toContain('is not allowed');
    expect(other.requests).toEqual([]);
  });

  test('which of them get the credentials, and no message shows those', async () => {
    const named = await allowedGate();
    const other = await startGate(server.url);
    vi.stubEnv('TRIMARAN_OPENSEARCH_USERNAME', 'ann');
    vi.stubEnv('TRIMARAN_OPENSEARCH_PASSWORD', 'sesame');
    const repository = await open({ model: modelOf(engineAt(named.url)) }, FRUIT);
    const tolerated = await open(
      { model: modelOf(engineAt(other.url)), allowRemote: [new URL(other.url).host] },
      FRUIT,
    );
    expect([await found(repository, 'plum'), await found(tolerated, 'plum')]).toEqual([':c', ':c']);
    const sentTo = (gate) => [...new Set(gate.requests.map(({ headers }) => headers.authorization))];
    expect([sentTo(named), sentTo(other)]).toEqual([[`Basic ${btoa('ann:sesame')}`], [undefined]]);

    named.isDown = true;
    const error = await found(repository, 'plum').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnavailableError);
    expect(inspect(error, { depth: null })).not.toMatch(new RegExp(`sesame|${btoa('ann:sesame')}`));
  });
});
