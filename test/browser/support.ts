import { once } from 'node:events';
import { build } from 'esbuild';
import express from 'express';
import { afterAll } from 'vitest';
import { useBrowser } from '../support/browser.js';

/** An application's own bundles, made from the built package. */
const APPLICATIONS = {
  'app.js': `export * from 'trimaran/browser';`,
  'own-worker.js': `import { literal, serveRepository } from 'trimaran/browser';
    const functions = { 'urn:shout': ({ value }) => literal(value.toUpperCase()) };
    serveRepository({ plugins: [{ name: 'shout', functions }] });`,
  'backend.js': `export * from './src/storage/backends/indexeddb/indexeddb-backend.js';`,
  'contract.js': `export * from './test/browser/contract-in-page.js';`,
};

/** A plain web server with the package's files. The function that this gives opens one of its pages in a fresh profile. */
export function useSite() {
  const openPage = useBrowser();
  let listening;
  afterAll(async () => (await listening)?.close());
  return async (path = '/') => {
    const server = await (listening ??= serveSite());
    return openPage(`http://127.0.0.1:${server.address().port}${path}`);
  };
}

async function serveSite() {
  const app = express();
  app.get('/', (_request, response) => response.send('<!doctype html><title>Empty</title>'));
  app.get('/bundled/:name', async (request, response) => {
    const alias = { vitest: './test/browser/vitest-in-page.ts' };
    const stdin = { contents: APPLICATIONS[request.params.name], resolveDir: '.' };
    const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', alias, write: false });
    response.type('js').send(outputFiles[0].text);
  });
  for (const folder of ['dist', 'examples']) app.use(`/${folder}`, express.static(folder));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

/** Makes a module's exports globals of the page. It is a text, since vitest would rewrite the `import` of a function. */
export function importInto(page, url = '/dist/bundles/trimaran.js') {
  return page.evaluate(`import('${url}').then((module) => void Object.assign(globalThis, module))`);
}
