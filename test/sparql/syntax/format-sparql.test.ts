import { expect, test } from 'vitest';
import { openRepository } from '../../support/repository.js';

test.each([
  {
    name: 'a query',
    text: `prefix ex:<urn:> # mine
      select distinct ?s (count(?o) as ?n) where{?s a ex:A;ex:p/ex:q* ?o,[ex:r "a # b"@en;ex:t 1.5].
      # only some
      optional{?s ex:n ?m}{?s ex:a true}union{}filter(?o>1&&not exists{?o ?p ?s})}group by ?s limit 5`,
    formatted: `PREFIX ex: <urn:> # mine
SELECT DISTINCT ?s (COUNT(?o) AS ?n) WHERE {
  ?s a ex:A ;
    ex:p/ex:q* ?o, [ex:r "a # b"@en ; ex:t 1.5] .
  # only some
  OPTIONAL {
    ?s ex:n ?m
  }
  {
    ?s ex:a true
  } UNION {}
  FILTER(?o > 1 && NOT EXISTS {
    ?o ?p ?s
  })
}
GROUP BY ?s
LIMIT 5
`,
  },
  {
    name: 'an update',
    text: 'insert   data{<urn:a> rdfs:label """x\n  y"""};clear default',
    formatted: 'INSERT DATA {\n  <urn:a> rdfs:label """x\n  y"""\n} ;\nCLEAR DEFAULT\n',
  },
])('format lays out $name, and leaves that as it is', async ({ text, formatted }) => {
  const repository = await openRepository();
  expect(await repository.format(text)).toBe(formatted);
  expect(await repository.format(formatted)).toBe(formatted);
});

test('format refuses a text that does not parse, and names the place', async () => {
  await expect((await openRepository()).format('SELECT * {\n ?s ?p }')).rejects.toThrow('line 2, column 8');
});

test('format does not describe the data, even for a query that reads the description', async () => {
  const repository = await openRepository({ data: ':a :b :c .', limits: { queryMemory: 1000 } });
  const text = 'ASK FROM <urn:trimaran:void> {}';
  await expect(repository.query(text)).rejects.toThrow('the description of the data');
  expect(await repository.format(text)).toBe('ASK\nFROM <urn:trimaran:void> {}\n');
});
