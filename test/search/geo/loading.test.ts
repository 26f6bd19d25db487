import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const LIBRARY = new URL('../../../dist/index.js', import.meta.url);

/** Prints the geometry libraries that are loaded after each step. The inspector sees every script, of either module kind. */
const SCRIPT = `
  import { Session } from 'node:inspector';
  import { Repository } from '${LIBRARY}';

  function printLoaded() {
    const names = new Set();
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => names.add(/node_modules.(jsts|geographiclib)/.exec(params.url)?.[1]));
    session.post('Debugger.enable');
    session.disconnect();
    console.log([...names].filter(Boolean).sort().join(' ') || 'none');
  }

  const repository = await Repository.open();
  await repository.update('INSERT DATA { <urn:a> rdfs:label "a" ; geo:asWKT "POINT(1 2)"^^geo:wktLiteral }');
  await (await repository.query('SELECT * { ?s geo:asWKT ?shape FILTER(STRLEN(STR(?shape)) > 0) }')).toArray();
  printLoaded();
  await (await repository.query('SELECT * { ?s geo:asWKT ?shape FILTER(geof:isSimple(?shape)) }')).toArray();
  printLoaded();
  await repository.close();`;

test('the geometry libraries are loaded by the first geof: call, not by opening, indexing or other queries', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', SCRIPT]);
  expect(stdout).toBe('none\ngeographiclib jsts\n');
});
