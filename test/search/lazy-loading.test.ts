import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const LIBRARY = new URL('../../dist/index.js', import.meta.url);

/** Prints the libraries that are loaded after each step. The inspector sees every script, of either module kind. */
const SCRIPT = `
  import { Session } from 'node:inspector';
  import { Repository } from '${LIBRARY}';

  function printLoaded() {
    const library = /node_modules.(jsts|geographiclib|snowball-stemmers|stopword|flexsearch)/;
    const names = new Set();
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => names.add(library.exec(params.url)?.[1]));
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
  await repository.setModel({ text: 'mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; mdlc:analyzer "en" ] .' });
  printLoaded();
  await repository.close();`;

test('a search library is loaded by the first query or model that needs it', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', SCRIPT]);
  const [afterOtherQueries, afterGeoFunction, afterStemmingModel] = stdout.split('\n');
  expect(afterOtherQueries).toBe('none');
  expect(afterGeoFunction).toBe('geographiclib jsts');
  expect(afterStemmingModel).toBe('geographiclib jsts snowball-stemmers stopword');
});
