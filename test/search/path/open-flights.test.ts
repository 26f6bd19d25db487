import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openRepository } from '../../support/repository.js';
import { pathsOf, service } from './helpers.js';

const DATA = process.env.TRIMARAN_DATA;
const FLIGHTS = 'http://example.org/flights/';

test.skipIf(!DATA)('finds the flights from an airport that a text search names', { timeout: 120_000 }, async () => {
  const repository = await openRepository();
  const content = gunzipSync(readFileSync(join(DATA, 'real', 'openflights.ttl.gz'))).toString();
  await repository.load({ content, syntax: 'turtle' });
  const flights = (source, target, maxDepth) =>
    service(
      `source ${source}; target <${FLIGHTS}airport/${target}>; maxDepth ${maxDepth}`,
      `?start <${FLIGHTS}flightTo> ?end`,
    );

  const jfk = `?airport search:matches [ search:query "JFK" ; search:property <${FLIGHTS}iata> ]`;
  expect(await pathsOf(repository, `${jfk} ${flights('?airport', 3361, 2)}`)).toHaveLength(15);
  expect(await pathsOf(repository, flights(`<${FLIGHTS}airport/1>`, 507, 3))).toHaveLength(4);
  expect(await pathsOf(repository, flights(`<${FLIGHTS}airport/2497>`, 658, 4))).toHaveLength(7);
});
