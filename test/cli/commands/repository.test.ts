import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { cli } from '../../support/cli.js';
import { workspace } from '../../support/workspace.js';
import { serveForTest } from '../support.js';

test.each(['location', 'endpoint'])('repositories are created, used, closed and removed at the %s', async (kind) => {
  const { cwd } = workspace({ 'a.nt': '<urn:a> <urn:b> "book" .', 'model.ttl': DEFAULT_MODEL });
  const server = kind === 'endpoint' ? await serveForTest(['--location', 'store'], { cwd }) : undefined;
  const target = server ? ['--endpoint', `${server.url}/sparql`] : ['--location', 'store'];
  const run = (words, input = '') => cli([...words.split(' '), ...target], { cwd, input });

  expect(await run('repository create books --model model.ttl')).toMatchObject({ status: 0, stderr: '' });
  expect((await run('load --repository books a.nt')).status).toBe(0);
  const script = 'ASK { ?s ?p ?o };\n.close books\n.use default\nASK { ?s ?p ?o };\n.list';
  expect((await run('console --repository books', script)).stdout).toMatch(
    /^true\nthe repository books is closed\nfalse\ndefault( +open)?\nbooks( +closed)?\n$/,
  );

  expect((await run('load --repository bookz a.nt')).stderr).toContain('there is no repository named "bookz"');
  expect(existsSync(join(cwd, 'store/repositories/bookz'))).toBe(false);
  expect((await run('dump --repository ../books')).stderr).toContain('cannot name a repository');
  expect((await run('repository remove books')).status).toBe(2);
  expect((await run('repository remove books --yes')).stdout).toBe('removed the repository books\n');
  expect(existsSync(join(cwd, 'store/repositories/books'))).toBe(false);
});
