import { expect, test } from 'vitest';
import { namedNode, quad } from '../../../src/rdf/terms.js';
import { evaluateQuery, isWhole } from '../../../src/sparql/evaluate-query.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { Store } from '../../../src/store/store.js';
import { TINY_LIMITS } from '../../support/backends.js';

const LINKS = 1500;
const triple = (...names) => quad(...names.map((name) => namedNode(name)));
const store = new Store(new MemoryBackend(), { limits: TINY_LIMITS });
await store.write((transaction) =>
  transaction.insertQuads([
    Array.from({ length: LINKS }, (_, index) => triple(`n${index}`, 'next', `n${index + 1}`)),
    [triple('a', 'p', 'b'), triple('a', 'p', 'c'), triple('b', 'p', 'c'), triple('c', 'p', 'a'), triple('b', 'q', 'd')],
  ]),
);

function answerOf(text, options) {
  return store.read(async (snapshot) => {
    const answer = await evaluateQuery(parseSparql(text), snapshot, options);
    const rows = [];
    for await (const { size, columns } of answer.batches) {
      for (let row = 0; row < size; row++) rows.push(columns.map((column) => column[row]?.value).join(' '));
    }
    return { rows: rows.sort(), isWhole: isWhole(answer) };
  });
}

test.for([
  { text: 'SELECT * { <a> <p> ?x . ?x <p> ?y }', size: 2, isWhole: true },
  { text: 'SELECT * { <a> <p> ?x OPTIONAL { ?x <q> ?y } }', size: 2, isWhole: true },
  { text: 'SELECT * { <a> <p> ?x FILTER NOT EXISTS { ?x <q> ?y } }', size: 1, isWhole: true },
  { text: 'SELECT DISTINCT ?y { <a> <p> ?x . ?x (<p>|<q>)+ ?y }', size: 4, isWhole: true },
  { text: 'SELECT * { VALUES ?x { <a> <d> <absent> } ?x <p>* ?y }', size: 4, isWhole: true },
  { text: 'SELECT (COUNT(*) AS ?n) { ?s <next> ?o }', size: 1, isWhole: true },
  { text: 'SELECT ?s (COUNT(*) AS ?n) { ?s <p> ?o } GROUP BY ?s', size: 3, isWhole: true },
  { text: 'SELECT DISTINCT (COUNT(*) AS ?n) { ?s <p> ?o } GROUP BY ?s', size: 2, isWhole: false },
  { text: 'SELECT * { <a> <p> ?x FILTER(STR(?x) < "c") }', size: 1, isWhole: false },
  { text: 'SELECT * { ?x <next> ?y }', size: LINKS, isWhole: false },
  { text: 'SELECT * { <n0> <next>+ ?y }', size: LINKS, isWhole: false },
])('a short run gives what operators do, or leaves the rest to them: $text', async ({ text, size, isWhole }) => {
  const { rows } = await answerOf(text, { shortRunRows: 0 });
  expect(rows).toHaveLength(size);
  expect(await answerOf(text)).toEqual({ rows, isWhole });
});
