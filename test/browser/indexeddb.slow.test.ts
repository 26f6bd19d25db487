import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { importInto, useSite } from './support.js';

const openSite = useSite();

async function openPage(module?) {
  const page = await openSite();
  await importInto(page, module);
  return page;
}

async function anotherTab(page, module?) {
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await importInto(tab, module);
  return tab;
}

browserTest('a store on IndexedDB passes the tests of every back end', { timeout: 300_000 }, async () => {
  const page = await openPage('/bundled/contract.js');
  const outcomes = await page.evaluate(() => runTests());
  expect(outcomes.length).toBeGreaterThan(10);
  expect(outcomes.filter(({ failure }) => failure)).toEqual([]);
});

browserTest('through a bundler, data is loaded, searched, and found again after a reload', async () => {
  const search = async () => {
    const result = await repository.query('SELECT ?s { ?s search:matches [ search:query "ripe" ] }');
    return (await result.toArray()).map((row) => row.get('s').value);
  };
  const open = async () => void (globalThis.repository = await Repository.open({ location: 'fruit' }));
  const page = await openPage('/bundled/app.js');
  await page.evaluate(open);
  await page.evaluate(() => repository.load({ content: '<pear> <label> "A ripe pear" . <fig> <label> "A fig" .' }));
  expect(await page.evaluate(search)).toEqual(['pear']);

  await page.reload();
  await importInto(page, '/bundled/app.js');
  await page.evaluate(open);
  expect(await page.evaluate(search)).toEqual(['pear']);
  expect(await page.evaluate(async () => (await repository.verify()).problems)).toEqual([]);
});

browserTest('every example query has the same answer in memory as from IndexedDB with a cold cache', async () => {
  const page = await openPage();
  const files = ['search', 'search-by-index', 'text-search-service', 'paths', 'search-then-paths', 'map'];
  const [inMemory, stored] = await page.evaluate(async (files) => {
    const filled = async (location) => {
      const repository = await Repository.open({ location, model: '/examples/model.ttl' });
      await repository.load({ content: (await fetch('/examples/countries.ttl')).body });
      return repository;
    };
    const answers = async (repository) => {
      const found = [];
      for (const file of files) {
        const result = await repository.query(await (await fetch(`/examples/queries/${file}.rq`)).text());
        found.push((await result.toArray()).map((row) => JSON.stringify(row.toObject())));
      }
      return found;
    };
    await (await filled('countries')).close();
    return [await answers(await filled()), await answers(await Repository.open({ location: 'countries' }))];
  }, files);
  expect(stored).toEqual(inMemory);
  for (const rows of stored) expect(rows.length).toBeGreaterThan(0);
});

browserTest('JSON-LD, gzip, HDT and RDF/XML are read in a browser', async () => {
  const page = await openPage();
  const counts = await page.evaluate(async () => {
    const source = await Repository.open();
    await source.update('INSERT DATA { <urn:a> <http://example.org/p> "x", "y" }');
    const counts = [];
    for (const syntax of ['jsonld', 'hdt', 'rdfxml']) {
      const pieces = await Array.fromAsync((await source.dump()).write(syntax));
      const content = new Blob(pieces).stream().pipeThrough(new CompressionStream('gzip'));
      counts.push((await (await Repository.open()).load({ content, syntax })).added);
    }
    return counts;
  });
  expect(counts).toEqual([2, 2, 2]);
});

browserTest('a second tab is told that the store is in use, or waits for its turn', async () => {
  const first = await openPage();
  await first.evaluate(async () => (await Repository.open({ location: 'notes' })).update('INSERT DATA { <a> <b> 1 }'));
  const second = await anotherTab(first);
  const refusals = await second.evaluate(() => {
    const attempts = [Repository.open({ location: 'notes', waitMs: 20 }), deleteRepository('notes', { waitMs: 0 })];
    return Promise.all(attempts.map((attempt) => attempt.catch((error) => String(error))));
  });
  const refusal = 'StorageError: cannot open the store "notes": it is open already, in this or another tab or worker';
  expect(refusals).toEqual([refusal, refusal]);

  const hasData = async () => {
    const repository = await Repository.open({ location: 'notes', waitMs: Infinity });
    const { value } = await repository.query('ASK { <a> <b> 1 }');
    await repository.close();
    await deleteRepository('notes');
    return value;
  };
  const waiting = second.evaluate(hasData);
  await first.close();
  expect(await waiting).toBe(true);
  expect(await second.evaluate(hasData)).toBe(false);
});

browserTest('the blocks of a tab that died in the middle of a write go when the store is next opened', async () => {
  const first = await openPage('/bundled/backend.js');
  await first.evaluate(async () => {
    const backend = await IndexedDbBackend.open('notes');
    await backend.stage('draft', [{ id: await backend.reserveIds(1), bytes: Uint8Array.of(1) }], []);
  });
  const second = await anotherTab(first, '/bundled/backend.js');
  await first.close();
  const found = await second.evaluate(async () => {
    const backend = await IndexedDbBackend.open('notes', { waitMs: Infinity });
    return { ...(await backend.inventory()), nextId: await backend.reserveIds(1) };
  });
  expect(found).toEqual({ root: { version: 0 }, stored: [], listed: [], nextId: 2 });
});

browserTest('a write past the quota is a DiskFullError that changes nothing', async () => {
  const page = await openPage();
  const tools = await page.context().newCDPSession(page);
  const setQuota = (quotaSize) =>
    tools.send('Storage.overrideQuotaForOrigin', { origin: new URL(page.url()).origin, quotaSize });
  await setQuota(300_000);
  const isDiskFull = await page.evaluate(async () => {
    globalThis.repository = await Repository.open({ location: 'notes' });
    const content = Array.from({ length: 20_000 }, () => `<urn:${crypto.randomUUID()}> <urn:p> <urn:o> .`).join('\n');
    return repository.load({ content }).catch((error) => error instanceof DiskFullError);
  });
  expect(isDiskFull).toBe(true);

  await setQuota(100_000_000);
  await page.evaluate(() => repository.update('INSERT DATA { <a> <b> 1 }'));
  expect(await page.evaluate(() => repository.verify())).toMatchObject({ quads: 1, problems: [] });
});
