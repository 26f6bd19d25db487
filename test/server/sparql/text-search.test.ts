import { expect, test } from 'vitest';
import { textModel } from '../../search/text/helpers.js';
import { withPrefixes } from '../../support/repository.js';
import { startTestServer } from '../support.js';

test.each([
  '?s search:matches [ search:query "pear AND" ]',
  'VALUES ?q { "7" "pear AND" } ?s search:matches [ search:query ?q ]',
  '?s pf:textMatch "pear AND"',
  '?s text:query "pear AND"',
])('malformed text in %s is a 400 with the position, in a query and in an update', async (where) => {
  const server = await startTestServer();
  const responses = [
    await server.query(`SELECT * { ${where} }`),
    await server.update(`INSERT { ?s a <urn:Found> } WHERE { ${where} }`),
  ];
  for (const response of responses) {
    expect(response.status).toBe(400);
    expect(response.json().detail).toContain('"pear AND" at position 9');
  }
  expect(await server.quads()).toBe(1000);
});

test('a search that no index answers warns in a header that lists the ids, in a query and in an update', async () => {
  const server = await startTestServer({ model: { text: withPrefixes(textModel('search:indexid :numbers')) } });
  const where = '?s search:matches [ search:query "7" ; search:indexid <urn:other> ]';
  expect(await server.select(`SELECT * { ${where} }`)).toEqual([]);
  const responses = [
    await server.query(`SELECT * { ${where} }`),
    await server.update(`INSERT { ?s a <urn:Found> } WHERE { ${where} }`),
  ];
  for (const { headers } of responses) expect(headers['trimaran-warning']).toContain('<http://example.org/numbers>');
});
