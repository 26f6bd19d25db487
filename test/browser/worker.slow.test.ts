import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { ENDLESS_QUERY, numberedTriples } from '../support/product.js';
import { importInto, useSite } from './support.js';

const openSite = useSite();

async function pageWithRepository() {
  const page = await openSite();
  await importInto(page);
  await page.evaluate(async () => {
    globalThis.repository = await openInWorker({ location: 'notes' });
    globalThis.says = (text) => quad(namedNode('urn:a'), namedNode('urn:says'), literal(text, 'en'));
  });
  return page;
}

browserTest('it has every method of a repository, and the same answers', async () => {
  const page = await pageWithRepository();
  const { missing, inPage, inWorker } = await page.evaluate(async () => {
    const errand = async (store) => {
      const bytes = new Uint8Array(await (await fetch('/examples/countries.ttl')).arrayBuffer());
      const model = await store.setModel({ text: await (await fetch('/examples/model.ttl')).text() });
      const progress = [];
      await store.load({ content: bytes, syntax: 'ttl' }, { onProgress: ({ read }) => progress.push(read) });
      const paths = await store.query(await (await fetch('/examples/queries/paths.rq')).text());
      const unanswered = await store.query(
        'SELECT * { ?s search:matches [ search:query "a" ; search:indexid <urn:none> ] }',
      );

      await store.add(says('one'));
      await store.add(new Set([says('two'), says('three')]));
      await store.delete([says('three')].values());
      const other = await Repository.open();
      await other.add(says('four'));
      await store.add(other.match());
      const built = await store.query('CONSTRUCT WHERE { ?s <urn:says> ?o }', {
        bindings: new Map([['o', literal('one', 'en')]]),
      });
      const dump = await store.dump();
      await store.putFile({ iri: 'urn:file', content: new File([bytes], 'countries.ttl') });
      const file = await store.getFile('urn:file', { start: 2, end: 9 });
      return JSON.stringify({
        settings: model.settings,
        keptBytes: bytes.length,
        read: progress.at(-1),
        paths: (await paths.toArray()).map((row) => row.toObject()),
        warnings: [await unanswered.toArray(), unanswered.warnings],
        built: (await Array.fromAsync(built.quads())).map((found) => found.equals(says('one'))),
        matches: await store.match(namedNode('urn:a')).toArray(),
        node: (await store.node('urn:a')).has(says('two')),
        asked: (await store.query('ASK { <urn:a> ?p "two"@en }')).value,
        dumped: (await Array.fromAsync(dump.write('nt'))).join('').length,
        file: [file.name, file.size, await new Blob(await Array.fromAsync(file.content)).text()],
        backedUp: (await Array.fromAsync(await store.backup())).length > 1,
      });
    };
    const local = await Repository.open();
    const missing = [];
    for (let owner = local; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
      missing.push(...Object.getOwnPropertyNames(owner).filter((name) => !(name in repository)));
    }
    return { missing, inPage: JSON.parse(await errand(local)), inWorker: JSON.parse(await errand(repository)) };
  });
  expect(missing.sort()).toEqual(['reading', 'writing']);
  expect(inWorker).toEqual(inPage);
  expect(inWorker.paths.length).toBeGreaterThan(0);
  expect(inWorker).toMatchObject({ built: [true], node: true, asked: true, matches: { length: 3 } });
});

browserTest('errors keep their class, and a signal stops a busy worker', async () => {
  const page = await pageWithRepository();
  const outcomes = await page.evaluate(
    async ([content, endless]) => {
      const failure = (work) => work.then(undefined, (error) => error);
      await repository.load({ content });
      const syntax = await failure(repository.query('SELECT *\n{ ?s }'));
      const cancelled = await failure(
        repository.query(endless, { signal: AbortSignal.timeout(100) }).then((result) => result.toArray()),
      );
      const closure = await failure(openInWorker({ plugins: [{ name: 'mine', rewrite: () => {} }] }));
      const second = await failure(openInWorker({ location: 'notes', waitMs: 0 }));
      const missing = await failure(openInWorker({ worker: new Worker('/none.js', { type: 'module' }) }));
      const unread = await repository.query('SELECT * { ?s ?p ?o }');
      await repository.close();
      return {
        syntax: [syntax instanceof QueryError, syntax.place.line],
        cancelled: cancelled instanceof CancelledError,
        messages: [closure, second, missing, await failure(unread.toArray()), await failure(repository.size())].map(
          String,
        ),
      };
    },
    [numberedTriples(1000), ENDLESS_QUERY],
  );
  expect(outcomes).toEqual({
    syntax: [true, 2],
    cancelled: true,
    messages: [
      expect.stringContaining('UsageError: the function "rewrite" cannot be sent to a worker'),
      expect.stringContaining('it is open already'),
      'StorageError: the worker has failed: its script could not be loaded',
      'StorageError: the store is closed',
      'StorageError: the store is closed',
    ],
  });
});

browserTest('transactions read their own writes, and only a commit makes an event', async () => {
  const page = await pageWithRepository();
  const outcome = await page.evaluate(async () => {
    const stopper = new AbortController();
    const changes = await repository.subscribe({ subject: namedNode('urn:a') }, { signal: stopper.signal });
    const answers = await repository.observeQuery('SELECT ?s { ?s search:matches [ search:query "kept" ] }');
    const before = (await answers.next()).value.rows;

    const thrown = await repository
      .transaction(async (transaction) => {
        await transaction.add(says('thrown'));
        throw new RangeError('no');
      })
      .catch((error) => error instanceof RangeError);
    await repository.transaction(async (transaction) => {
      await transaction.add(says('rolled back'));
      transaction.rollback();
    });
    const seen = await repository.transaction(async (transaction) => {
      await transaction.add(says('kept'));
      return [await transaction.size(), await repository.size()];
    });

    const added = (await changes.next()).value.added.map(({ object }) => object.value);
    const after = (await answers.next()).value.rows.map((row) => row.get('s').value);
    const waiting = [changes.next(), answers.next()];
    stopper.abort();
    await waiting[0];
    await repository.close();
    return { before, thrown, seen, added, after, ended: (await Promise.all(waiting)).map(({ done }) => done) };
  });
  expect(outcome).toEqual({
    before: [],
    thrown: true,
    seen: [1, 0],
    added: ['kept'],
    after: ['urn:a'],
    ended: [true, true],
  });
});

browserTest("an application's own worker brings its functions", async () => {
  const page = await openSite();
  await importInto(page, '/bundled/app.js');
  const value = await page.evaluate(async () => {
    const repository = await openInWorker({ worker: new Worker('/bundled/own-worker.js', { type: 'module' }) });
    const [row] = await (await repository.query('SELECT (<urn:shout>("hey") AS ?loud) {}')).toArray();
    return row.get('loud').value;
  });
  expect(value).toBe('HEY');
});
