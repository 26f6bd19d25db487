import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Repository } from '../../src/repository/repository.js';
import { scratchDirectory } from '../support/scratch.js';

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));
const read = (...path) => readFileSync(join(EXAMPLES, ...path), 'utf8');

const column = (name) => (rows) => rows.map((row) => row[name]);
const sorted = (name) => (rows) => column(name)(rows).sort();

/** What each route enters, in order. */
const routes = (name) => (rows) => {
  const entered = [];
  for (const row of rows) (entered[row.route] ??= []).push(row[name]);
  return entered.map((countries) => countries.join(' ')).sort();
};

const EXPECTATIONS = {
  'across-africa.rq': [(rows) => [...new Set(routes('to')(rows).map((route) => route.slice(-2)))], ['KE']],
  'map.rq': [(rows) => [rows[0].name, rows.some((row) => row.name === 'Kenya')], ['Congo - Kinshasa', true]],
  'plan.rq': [(rows) => `${rows[0].name} ${rows[0].neighbours}`, 'Guinea 6'],
  'search.rq': [sorted('country'), ['GN', 'GQ', 'GW', 'PG']],
  'search-syntax.rq': [(rows) => [...new Set(column('country')(rows))], ['GB', 'KR', 'ZA']],
  'search-by-index.rq': [column('country'), ['FR']],
  'text-search-service.rq': [column('name'), ['Falkland Islands', 'Solomon Islands']],
  'paths.rq': [routes('to'), ['ES FR CH AT', 'ES FR DE AT', 'ES FR IT AT']],
  'paths-by-pattern.rq': [
    routes('entering'),
    [
      'Italy Austria Czechia Poland',
      'Italy Austria Slovakia Poland',
      'Switzerland Austria Czechia Poland',
      'Switzerland Austria Slovakia Poland',
    ],
  ],
  'search-then-paths.rq': [routes('to'), ['RU CN']],
  'neighbours.rq': [
    (rows) => rows.map((row) => `${row.name} ${row.neighbours}`),
    ['China 14', 'Russia 14', 'Brazil 10'],
  ],
};

let demo;
beforeAll(async () => {
  demo = await Repository.open({ model: { text: read('model.ttl'), file: 'model.ttl' } });
  await demo.load({ content: read('countries.ttl'), syntax: 'turtle' });
});
afterAll(() => demo.close());

test('every query has an expectation', () => {
  expect(readdirSync(join(EXAMPLES, 'queries')).sort()).toEqual(Object.keys(EXPECTATIONS).sort());
});

test.each(Object.entries(EXPECTATIONS))('%s answers on the demo', async (file, [summarize, expected]) => {
  const result = await demo.query(read('queries', file));
  const rows = (await result.toArray()).map((row) =>
    Object.fromEntries([...row].map(([key, term]) => [key.value, term.value.split('/country/').at(-1)])),
  );
  expect(summarize(rows)).toEqual(expected);
  expect(result.warnings).toEqual([]);
});

// Names change from one version of CLDR to the next.
const hasSameNames = read('countries.ttl').includes(`CLDR ${process.versions.cldr} `);

test('countries.ttl is what its script makes', () => {
  const output = join(scratchDirectory(), 'countries.ttl');
  execFileSync(process.execPath, [join(EXAMPLES, 'make-countries.js'), output]);
  const comparable = (text) => (hasSameNames ? text : text.replace(/^(# Names| +rdfs:label).*$/gm, ''));
  expect(comparable(readFileSync(output, 'utf8'))).toBe(comparable(read('countries.ttl')));
});
