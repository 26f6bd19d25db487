import { expect, test } from 'vitest';
import { resultFormatByName } from '../../../src/formats/results/result-formats.js';
import { Repository } from '../../../src/repository/repository.js';
import { textOfPieces } from '../../support/pieces.js';

const QUERY = 'SELECT ?o (STRLEN(?o) AS ?length) { ?s ?p ?o } ORDER BY ?s';

async function valuesWritten(repository) {
  const text = await textOfPieces(resultFormatByName('json').write((await repository.query(QUERY)).answer));
  return JSON.parse(text).results.bindings.map(({ o, length }) => [o.value, Number(length.value)]);
}

test('terms that have been written before come out the same, although they outgrow the room kept for them', async () => {
  const repository = await Repository.open({ cacheBytes: 2 ** 20 });
  const texts = Array.from({ length: 60 }, (_, index) => `${index % 50}${'"é-'[index % 3].repeat(700 * (index % 50))}`);
  const statements = texts.map((text, index) => `<x:${100 + index}> <x:p> ${JSON.stringify(text)} .`);
  await repository.update(`INSERT DATA { ${statements.join('\n')} }`);
  const expected = texts.map((text) => [text, text.length]);

  expect(await valuesWritten(repository)).toEqual(expected);
  expect(await valuesWritten(repository)).toEqual(expected);
  await repository.update('CLEAR ALL; INSERT DATA { <x:a> <x:p> "new" }');
  expect(await valuesWritten(repository)).toEqual([['new', 3]]);
  await repository.close();
});
