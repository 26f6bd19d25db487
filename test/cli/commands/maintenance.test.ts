import { once } from 'node:events';
import { readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Repository } from '../../../src/index.js';
import { cliProcess, startCli } from '../../support/cli.js';
import { numberedTriples } from '../../support/product.js';
import { workspace } from '../../support/workspace.js';

async function filledWorkspace(content) {
  const { cwd, run } = workspace();
  const location = join(cwd, 'store');
  await run('load', ['--format', 'nt', '-'], content);
  return { location, run };
}

test('a reader in another process ends its query after a compact, and is then told to open the store again', async () => {
  const { location } = await filledWorkspace(numberedTriples(8000));
  const reader = await Repository.open({ location, readOnly: true, cacheBytes: 1000 });
  onTestFinished(() => reader.close());
  const begun = await reader.query('SELECT * { ?s ?p ?o }');

  expect((await cliProcess(['compact', '--location', location])).stdout).toMatch(/^compacted from .* MB to .* MB/);
  expect(await begun.toArray()).toHaveLength(8000);
  await expect(reader.query('ASK {}')).rejects.toThrow('compacted or restored; open it again');
});

test('verify exits with 1 and names a damaged block', async () => {
  const { location, run } = await filledWorkspace('<urn:s> <urn:p> <urn:a-term-to-damage> .');
  const file = join(location, 'store.mdb');
  writeFileSync(file, readFileSync(file, 'latin1').replaceAll('to-damage', 'to-dAmage'), 'latin1');
  const { status, stderr } = await run('verify');
  expect(stderr).toMatch(/the section terms, tree keys: block \d+ fails its checksum/);
  expect(status).toBe(1);
});

test('a compact that is killed while it copies, or as it swaps the files, loses nothing', async () => {
  const { location } = await filledWorkspace(numberedTriples(2000));

  for (const moment of [/^\.unfinished/, /^store\.\d+\.mdb-lock$/]) {
    const child = startCli(['compact', '--location', location]);
    const watcher = watch(location, (_event, name) => moment.test(name) && child.kill('SIGKILL'));
    await once(child, 'close').finally(() => watcher.close());

    const reopened = await Repository.open({ location });
    expect(await reopened.verify().finally(() => reopened.close())).toMatchObject({ problems: [], quads: 2000 });
    expect(readdirSync(location).filter((name) => !name.endsWith('-lock'))).toHaveLength(2);
  }
});
