import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** What a page or a Web Worker offers. There is no Buffer, process, require or setImmediate. */
const WEB_GLOBALS = [
  'TextEncoder',
  'TextDecoder',
  'crypto',
  'performance',
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'queueMicrotask',
  'AbortController',
  'AbortSignal',
  'URL',
];

test('repository/ bundles for a browser, and searches with nothing of Node', async () => {
  const { outputFiles } = await build({
    entryPoints: ['src/repository/repository.ts'],
    bundle: true,
    platform: 'browser',
    globalName: 'trimaran',
    write: false,
  });
  const page = createContext(Object.fromEntries(WEB_GLOBALS.map((name) => [name, globalThis[name]])));
  runInContext(`globalThis.self = globalThis; ${outputFiles[0].text}`, page);

  const repository = await page.trimaran.Repository.open();
  await repository.load({ content: '<pear> <label> "A ripe pear" .', syntax: 'ttl' });
  const result = await repository.query('SELECT ?s { ?s search:matches [ search:query "ripe" ] }');
  expect((await result.toArray())[0].get('s').value).toBe('pear');
});
