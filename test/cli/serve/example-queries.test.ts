import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readExampleQueries } from '../../../src/cli/serve/example-queries.js';
import { writeFile } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serveForTest } from '../support.js';

test.each([
  { name: 'the first comment', text: '# All of it\n# More\nASK {}', title: 'All of it' },
  { name: 'a comment after a byte order mark', text: '\uFEFF#Größe \r\nASK {}', title: 'Größe' },
  { name: 'a comment after a frame and metadata', text: '\n###\n#+ method: GET\n## Real\nASK {}', title: 'Real' },
  { name: 'the name, if the comments are in the query', text: 'ASK {\n# inside\n}', title: 'file' },
  { name: 'the name of an empty file', text: '', title: 'file' },
])('the title is $name', async ({ text, title }) => {
  const folder = scratchDirectory();
  writeFile(folder, 'file.rq', text);
  expect(await readExampleQueries(folder)).toEqual([{ name: 'file', title, query: text.replace('\uFEFF', '') }]);
});

test('a folder that cannot serve is refused by name', async () => {
  const folder = scratchDirectory();
  await expect(readExampleQueries(join(folder, 'missing'))).rejects.toThrow(/missing: cannot be read/);
  await expect(readExampleQueries(folder)).rejects.toThrow(`${folder}: holds no .rq file`);
  writeFile(folder, 'latin.rq', Buffer.from('# Größe', 'latin1'));
  await expect(readExampleQueries(folder)).rejects.toThrow('latin.rq: is not UTF-8');
});

test('serve --examples gives readers the .rq files in the order of their names', async () => {
  const folder = scratchDirectory();
  for (const file of ['10-last.rq', '2-first.RQ', '.hidden.rq', 'notes.txt']) writeFile(folder, file, 'ASK {}');
  const server = await serveForTest(['--demo', '--examples', folder, '--private', '--token', 'secret']);
  expect((await server.send('/examples')).status).toBe(401);
  const examples = (await server.send('/examples', { headers: { authorization: 'Bearer secret' } })).json();
  expect(examples.map(({ name }) => name)).toEqual(['2-first', '10-last']);
});
