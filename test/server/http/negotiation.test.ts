import { expect, test } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { startTestServer } from '../support.js';

const QUERIES = { select: 'SELECT ?o { <urn:s7> ?p ?o }', ask: 'ASK {}', graph: 'DESCRIBE <urn:s7>' };
const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
const JAVA = 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2';
const JSON_RESULTS = 'application/sparql-results+json';

test('the Accept header or a parameter chooses the format', async () => {
  const server = await startTestServer();
  const cases = [
    ['select', '', BROWSER, JSON_RESULTS],
    ['select', '', JAVA, JSON_RESULTS],
    ['select', '', 'text/turtle', 406],
    ['select', 'output=xml', JSON_RESULTS, 'application/sparql-results+xml'],
    ['select', 'format=json&output=json&results=json', BROWSER, JSON_RESULTS],
    ['select', 'format=application/sparql-results+xml', '*/*', 'application/sparql-results+xml'],
    ['select', 'format=', 'text/csv', 'text/csv'],
    ['select', 'format=nonsense', '*/*', 406],
    ['ask', 'format=TSV', '*/*', 'text/tab-separated-values'],
    ['graph', '', '*/*', 'text/turtle'],
    ['graph', '', BROWSER, 'text/turtle'],
    ['graph', '', `${JSON_RESULTS}, application/rdf+xml;q=0.5`, 'application/rdf+xml'],
    ['graph', '', 'application/ld+json; profile="http://www.w3.org/ns/json-ld#compacted"', 'application/ld+json'],
    ['graph', '', 'text/turtle;q=0, */*', 'application/n-triples'],
    ['graph', '', 'text/csv', 406],
    ['graph', 'format=json', '*/*', 'application/ld+json'],
    ['graph', 'format=xml', '*/*', 'application/rdf+xml'],
    ['graph', 'format=ntriples', '*/*', 'application/n-triples'],
    ['graph', 'format=application/ld%2Bjson&format=json-ld', '*/*', 'application/ld+json'],
    ['graph', 'format=n3', '*/*', 'text/n3'],
  ];
  const outcomes = [];
  for (const [form, parameters, accept] of cases) {
    const path = `/sparql?query=${encodeURIComponent(QUERIES[form])}&${parameters}`;
    const { status, headers } = await server.send(path, { headers: { accept } });
    outcomes.push([form, parameters, accept, status === 200 ? headers['content-type'].split(';')[0] : status]);
  }
  expect(outcomes).toEqual(cases);
});

test.each(['ttl', 'nt', 'trig', 'nq', 'jsonld', 'rdfxml'])('a graph as %s is taken back unchanged', async (format) => {
  const server = await startTestServer();
  const { headers, text } = await server.send(`/store?default&format=${format}`);
  const request = { method: 'PUT', body: text, headers: { 'content-type': headers['content-type'] } };
  expect((await server.send('/store?default', request)).json()).toMatchObject({ read: 1000, added: 0, removed: 0 });
});

test('the service description has the public address and the features in force', async () => {
  const plain = await startTestServer();
  expect((await plain.send('/sparql')).text).toContain(`sd:endpoint <${plain.url}/sparql>`);
  expect((await plain.send('/sparql')).text).not.toContain('sd:feature');

  const server = await startTestServer({
    publicUrl: new URL('https://example.org/data'),
    allowRemote: ['127.0.0.1'],
    model: { text: `${DEFAULT_MODEL} mdlc:main mdlc:unionDefaultGraph true .` },
  });
  const { text } = await server.send('/sparql?format=nt');
  expect(text).toContain('#endpoint> <https://example.org/data/sparql>');
  expect(text).toMatch(/#UnionDefaultGraph>.*#BasicFederatedQuery>/s);
});

test('a format that does not suit the query is explained by names and media types', async () => {
  const server = await startTestServer();
  const { text } = await server.send('/sparql?format=csv&query=DESCRIBE%20%3Curn:s7%3E');
  expect(text).toContain('cannot be given as csv (text/csv); ask for one of ttl (text/turtle), nt (');
});

test("an upload is read in its media type's charset", async () => {
  const server = await startTestServer();
  await server.post(
    '/store?default',
    'text/turtle; charset=ISO-8859-1',
    Buffer.from('<urn:a> <urn:p> "é" .', 'latin1'),
  );
  expect(await server.select('SELECT ?o { <urn:a> <urn:p> ?o }')).toEqual([{ o: 'é' }]);
});
