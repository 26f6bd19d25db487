import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Repository } from '../../../src/repository/repository.js';
import { rowsOf } from '../../support/repository.js';
import { pathsOf, service } from './helpers.js';

const DATA = process.env.TRIMARAN_DATA;
const FLIGHTS = 'http://example.org/flights/';

const airport = (id) => `<${FLIGHTS}airport/${id}>`;
const JOURNEYS = [
  { source: 3797, target: 3361, hops: 2, paths: 15 },
  { source: 1, target: 507, hops: 3, paths: 4 },
  { source: 2497, target: 658, hops: 4, paths: 7 },
];

let repository;
beforeAll(async () => {
  if (!DATA) return;
  repository = await Repository.open();
  const content = gunzipSync(readFileSync(join(DATA, 'real', 'openflights.ttl.gz'))).toString();
  await repository.load({ content, syntax: 'turtle' });
}, 120_000);
afterAll(() => repository?.close());

test.skipIf(!DATA)('finds the flights from an airport that a text search names', async () => {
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

test.skipIf(!DATA).each(JOURNEYS)(
  'finds the $paths journeys of $hops flights',
  async ({ source, target, hops, paths }) => {
    const parameters = `algorithm pathSearch:allShortestPaths; source ${airport(source)}; target ${airport(target)}`;
    const found = await pathsOf(repository, service(parameters, `?start <${FLIGHTS}flightTo> ?end`));
    expect(found.map((path) => path.split(' ').length - 1)).toEqual(Array(paths).fill(hops));
  },
);

function dijkstra(routes, source) {
  const outgoing = new Map(routes.map(({ start }) => [start, []]));
  for (const route of routes) outgoing.get(route.start).push(route);
  const settled = new Map();
  const open = new Map([[source, 0]]);
  while (open.size > 0) {
    const [node, distance] = [...open].reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    open.delete(node);
    settled.set(node, distance);
    for (const { end, km } of outgoing.get(node) ?? []) {
      if (!settled.has(end)) open.set(end, Math.min(open.get(end) ?? Infinity, distance + Number(km)));
    }
  }
  return settled;
}

test.skipIf(!DATA)('finds the routes that a plain Dijkstra finds cheapest', { timeout: 60_000 }, async () => {
  const edges = `[] <${FLIGHTS}from> ?start ; <${FLIGHTS}to> ?end ; <${FLIGHTS}km> ?km`;
  const routes = await rowsOf(repository, `SELECT ?start ?end ?km { ${edges} }`);
  const costs = async (source, targets) => {
    const parameters = `algorithm pathSearch:shortestPath; source ${source}; target ?target; weight ?km; cost ?cost`;
    const rows = await rowsOf(repository, `SELECT DISTINCT ?target ?cost { ${targets} ${service(parameters, edges)} }`);
    return new Map(rows.map(({ target, cost }) => [target, Number(cost)]));
  };
  const [{ source }] = await rowsOf(repository, `SELECT (${airport(2497)} AS ?source) {}`);
  const expected = dijkstra(routes, source);
  const everywhere = await costs(airport(2497), '');
  const toSome = await costs(airport(2497), `VALUES ?target { ${[1, 507, 658, 3361, 3797].map(airport).join(' ')} }`);
  expect([everywhere.size, toSome.size]).toEqual([3165, 5]);
  for (const [target, cost] of [...everywhere, ...toSome]) expect(cost).toBeCloseTo(expected.get(target), 6);
});
