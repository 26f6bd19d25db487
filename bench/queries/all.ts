import { FLIGHTS_QUERIES } from './flights.js';
import { LUBM_QUERIES } from './lubm.js';
import type { BenchQuery } from './query.js';

/** The queries whose name matches. The words "selective", "lubm" and "flights" choose groups. */
export function chooseQueries(only?: RegExp): BenchQuery[] {
  return [...LUBM_QUERIES, ...FLIGHTS_QUERIES].filter(
    ({ name, dataset, selective }) =>
      !only || only.test(name) || only.test(dataset) || (selective && only.test('selective')),
  );
}
