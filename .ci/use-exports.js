// Runs where the package has been installed: every export must load there, and the process must end by itself.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

const { exports } = createRequire(import.meta.url)('trimaran/package.json');
const root = import.meta.resolve('trimaran/package.json');

/** The manifest is no module, and the worker starts to serve as it is imported. */
const NOT_IMPORTED = ['./package.json', './browser/worker'];

for (const [path, target] of Object.entries(exports)) {
  const files = typeof target === 'string' ? [target] : Object.values(target);
  for (const file of files) assert.ok(existsSync(new URL(file, root)), `${file} is not in the package`);
  if (NOT_IMPORTED.includes(path)) continue;

  const { Repository } = await import(`trimaran${path.slice(1)}`);
  if (!Repository) continue;
  const repository = await Repository.open();
  await repository.load({ content: '<urn:pear> <urn:label> "A ripe pear" .' });
  const found = await repository.query('ASK { ?s search:matches [ search:query "ripe" ] }');
  assert.ok(found.value, `${path} does not find what it has loaded`);
  await repository.close();
}
