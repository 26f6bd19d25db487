import { expect, test } from 'vitest';
import { startTestServer } from '../support.js';

test("SIB's editor gets its answers under the public address, in the way that it asks", async () => {
  const model = {
    text: '@prefix mdlc: <http://the-qa-company.com/modelcompiler/> . mdlc:main mdlc:voidInDefaultGraph true .',
  };
  const { send } = await startTestServer({ model, publicUrl: new URL('https://store.example/rdf/') });
  const query = encodeURIComponent('SELECT ?s { ?s <http://www.w3.org/ns/shacl#prefix> "rdfs" }');
  const answer = await send(`/sparql?ac=1&query=${query}`, { headers: { accept: 'application/json' } });
  expect(answer.json().results.bindings).toEqual([
    { s: { type: 'uri', value: 'https://store.example/rdf/.well-known/void#prefix-rdfs' } },
  ]);
  expect((await send('/.well-known/void')).text).toContain('sd:endpoint <https://store.example/rdf/sparql>');
});
