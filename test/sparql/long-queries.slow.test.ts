/** Queries as programs write them: far longer than the call stack is deep. */
import { expect, test } from 'vitest';
import { openRepository, rowsOf } from '../support/repository.js';

const repeat = (count, make, separator = ' ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const data = repeat(2000, (at) => `:n${at} :next :n${at + 1} .`);

test.each([
  { name: 'a path of 300 steps', pattern: `:n0 ${repeat(300, () => ':next', '/')} :n300`, count: 1 },
  { name: '5,000 filters', pattern: `:n0 :next ?o ${repeat(5000, (at) => `FILTER(?o != ${at})`)}`, count: 1 },
  { name: '2,000 unions', pattern: repeat(2000, (at) => `{ :n${at} :next ?o }`, ' UNION '), count: 2000 },
  { name: '20,000 values', pattern: `VALUES ?s { ${repeat(20_000, (at) => `:n${at}`)} } ?s :next ?o`, count: 2000 },
  { name: 'closures nested 30 deep', pattern: `:n0 ${'('.repeat(30)}:next${')*'.repeat(30)} ?o`, count: 2001 },
])('a query with $name is answered', async ({ pattern, count }) => {
  const repository = await openRepository({ data });
  expect(await rowsOf(repository, `SELECT (COUNT(*) AS ?n) { ${pattern} }`)).toEqual([{ n: String(count) }]);
});
