/** The SPARQL Protocol and the Graph Store Protocol: requests in a row, each with what its response must be. */
import assert from 'node:assert/strict';
import { parseAnswer, RESULTS_MEDIA_TYPES } from './answers.js';
import { assertSameQuads } from './compare.js';
import { filesOfGraphStore } from './evaluation-tests.js';
import { parseWithN3, readText } from './files.js';
import { emptyServers, postTurtle } from './servers.js';

const STATUS_PATTERNS = {
  OK: /200/,
  Created: /201/,
  NoContent: /204/,
  NotFound: /404/,
  StatusCode2xx: /2../,
  StatusCode3xx: /3../,
  StatusCode4xx: /4../,
};

const FORMAT_MEDIA_TYPES = {
  boolean: [RESULTS_MEDIA_TYPES.srx, RESULTS_MEDIA_TYPES.srj],
  tabular: Object.values(RESULTS_MEDIA_TYPES),
  RDF: ['application/rdf+xml', 'text/turtle', 'application/n-triples'],
};

/** This test wants a base that the service defines. Ours is none unless asked for, so that relative IRIs stay as written. */
const NEEDS_A_BASE = 'update_base_uri';

export async function runProtocolTest({ entry }) {
  const [server] = await emptyServers(1);
  for (const { iri, graph } of filesOfGraphStore(entry)) await postTurtle(server, readText(iri), graph);

  const connection = entry.get('action');
  const theirStore = `http://${connection.get('connectionAuthority').value}/gsp`;
  const ourStore = `${server.url}/store`;
  const replacements = new Map([
    [theirStore, ourStore],
    [encodeURIComponent(theirStore), encodeURIComponent(ourStore)],
  ]);
  const localize = (text) => [...replacements].reduce((result, [from, to]) => result.replaceAll(from, to), text);

  const extraQuery = entry.localName === NEEDS_A_BASE ? `?base=${server.url}/sparql` : '';

  for (const request of connection.list('requests')) {
    const response = await send(server, request, localize, extraQuery);
    const expected = request.get('resp');
    await checkResponse(response, expected, localize);
    if (expected.get('expectedLocation')) {
      assert.ok(response.headers.location, 'the response has no Location');
      replacements.set(expected.get('expectedLocation').value, response.headers.location);
    }
  }
}

function send(server, request, localize, extraQuery) {
  const path = localize(request.get('absolutePath').value)
    .replace(/^\/sparql\//, '/sparql')
    .replace(/^\/gsp/, '/store');
  const content = request.get('body');
  const encoding = content?.get('characterEncoding').value === 'UTF-16' ? 'utf16le' : 'utf8';
  return server.send(path + extraQuery, {
    method: request.get('methodName').value,
    headers: headersOf(request),
    body: content && Buffer.from(localize(content.get('chars').value), encoding),
  });
}

function headersOf(message) {
  const pairOf = (header) => [header.get('fieldName').value.toLowerCase(), header.get('fieldValue').value];
  return Object.fromEntries(message.list('headers').map(pairOf));
}

async function checkResponse({ status, headers, text }, expected, localize) {
  const statuses = expected.all('expectedStatus').map(({ localName }) => localName);
  const isAllowed = statuses.some((name) => STATUS_PATTERNS[name].test(String(status)));
  assert.ok(isAllowed, `expected ${statuses.join(' or ')}, found ${status} ${text}`);
  for (const [name, value] of Object.entries(headersOf(expected))) assert.equal(headers[name], value);

  const [mediaType] = (headers['content-type'] ?? '').split(';');
  const [format, boolean, body] = ['expectedFormat', 'expectedBoolean', 'body'].map((name) => expected.get(name));
  if (format) assert.ok(FORMAT_MEDIA_TYPES[format.value].includes(mediaType), `${mediaType} is not ${format.value}`);
  if (boolean) assert.deepEqual(await parseAnswer(text, mediaType), { value: boolean.value === 'true' });
  if (body) assertSameQuads(parseWithN3(text), parseWithN3(localize(body.get('chars').value)));
}
