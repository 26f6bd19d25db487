/** The built product, installed without the drivers of MongoDB and OpenSearch. */
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchDirectory } from '../support/scratch.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const DRIVERS = ['mongodb', '@opensearch-project'];
const CLUSTER = 'http://127.0.0.1:1';
const ADDRESS = 'mongodb://ada:hunter2@127.0.0.1:1/books';

function installWithoutDrivers() {
  const root = scratchDirectory();
  for (const name of ['dist', 'package.json']) cpSync(join(PROJECT, name), join(root, name), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(join(PROJECT, 'node_modules')).filter((name) => !DRIVERS.includes(name))) {
    symlinkSync(join(PROJECT, 'node_modules', name), join(root, 'node_modules', name));
  }
  const cwd = scratchDirectory();
  const env = { ...process.env, TRIMARAN_OPENSEARCH_URL: CLUSTER };
  const run = (...args) =>
    spawnSync(process.execPath, [join(root, 'dist/cli/main.js'), ...args], { cwd, env, encoding: 'utf8' });
  return { cwd, run };
}

test('help and a folder need no driver, and an address or an engine is told what to install', () => {
  const { cwd, run } = installWithoutDrivers();
  expect(run('--help')).toMatchObject({ status: 0 });
  expect(run('update', '--location', 'data', 'INSERT DATA { <urn:a> <urn:b> "c" }')).toMatchObject({ status: 0 });

  for (const command of [['serve'], ['query', 'ASK {}']]) {
    const { status, stderr } = run(...command, '--location', ADDRESS);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('"npm install mongodb"') });
    expect(stderr).not.toContain('hunter2');
  }
  expect(readdirSync(cwd)).toEqual(['data']);

  const node = `mdlc:type mdlc:luceneNode ; mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "${CLUSTER}"`;
  const prefix = '@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .';
  writeFileSync(join(cwd, 'model.ttl'), `${prefix} mdlc:main mdlc:node [ ${node} ] .`);
  expect(run('update', '--location', 'empty', '--model', 'model.ttl', 'CLEAR ALL')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"npm install @opensearch-project/opensearch"'),
  });
});
