import { describe, expect } from 'vitest';
import { sortedRowsOf, testOnEveryStore, update } from '../../support/repository.js';

const data = ':a :n 1 . :g { :b :n 2 } :h { :c :n 3 }';
const UNCHANGED = [':a 1', ':b 2 :g', ':c 3 :h'];

async function contentsOf(repository) {
  const rows = await sortedRowsOf(repository, 'SELECT ?s ?o ?g { { ?s :n ?o } UNION { GRAPH ?g { ?s :n ?o } } }');
  return rows.map((row) => Object.values(row).join(' '));
}

const cases = [
  {
    name: 'inserts data',
    text: 'INSERT DATA { :d :n 4 GRAPH :g { :d :n 5 } }',
    after: [...UNCHANGED, ':d 4', ':d 5 :g'],
  },
  {
    name: 'deletes data from its own graph only',
    text: 'DELETE DATA { :b :n 2 GRAPH :h { :c :n 3 } GRAPH :unknown { :a :n 1 } }',
    after: [':a 1', ':b 2 :g'],
  },
  { name: 'deletes what a pattern matches', text: 'DELETE WHERE { GRAPH ?g { ?s :n ?o } }', after: [':a 1'] },
  {
    name: 'finds every solution before it changes anything',
    text: 'INSERT DATA { :a :n 2 } ; DELETE { ?s :n ?o } INSERT { ?s :n ?next } WHERE { ?s :n ?o BIND(?o + 1 AS ?next) }',
    after: [':a 2', ':a 3', ':b 2 :g', ':c 3 :h'],
  },
  {
    name: 'leaves out a triple with an unbound or misplaced term',
    text: 'INSERT { ?o :n 9 . ?s :n ?unbound . ?s :n 9 } WHERE { ?s :n ?o }',
    after: [':a 1', ':a 9', ':b 2 :g', ':c 3 :h'],
  },
  {
    name: 'reads and writes the WITH graph',
    text: 'WITH :g INSERT { ?s :n 9 } WHERE { ?s :n ?o }',
    after: [':a 1', ':b 2 :g', ':b 9 :g', ':c 3 :h'],
  },
  {
    name: 'reads the USING graph rather than the WITH graph',
    text: 'WITH :g INSERT { ?s :n 9 } USING :h WHERE { ?s :n ?o }',
    after: [...UNCHANGED, ':c 9 :g'],
  },
  { name: 'drops a graph', text: 'DROP GRAPH :g', after: [':a 1', ':c 3 :h'] },
  { name: 'drops the default graph', text: 'DROP DEFAULT', after: [':b 2 :g', ':c 3 :h'] },
  { name: 'drops the named graphs', text: 'DROP NAMED', after: [':a 1'] },
  { name: 'drops everything', text: 'DROP ALL', after: [] },
  {
    name: 'drops nothing for a graph that is not there',
    text: 'CREATE GRAPH :new ; DROP GRAPH :new',
    after: UNCHANGED,
  },
  { name: 'adds a graph to another', text: 'ADD :g TO DEFAULT', after: [':a 1', ':b 2', ':b 2 :g', ':c 3 :h'] },
  { name: 'copies a graph over another', text: 'COPY :g TO :h', after: [':a 1', ':b 2 :g', ':b 2 :h'] },
  { name: 'moves a graph', text: 'MOVE DEFAULT TO :new', after: [':a 1 :new', ':b 2 :g', ':c 3 :h'] },
  { name: 'leaves a graph that is moved onto itself', text: 'MOVE :g TO :g', after: UNCHANGED },
];

const failures = [
  { name: 'a graph that exists is created', text: 'DROP DEFAULT ; CREATE GRAPH :g', error: 'exists already' },
  {
    name: 'the source of a COPY is missing',
    text: 'INSERT DATA { :d :n 4 } ; COPY :typo TO :g',
    error: 'no graph <http://example.org/typo>',
  },
  {
    name: 'a later operation calls an unknown function',
    text: 'DROP ALL ; DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(:nope(?o)) }',
    error: 'unknown function',
  },
];

describe('an update', () => {
  for (const { name, text, after } of cases) {
    testOnEveryStore(name, { data }, async (repository) => {
      await update(repository, text);
      expect(await contentsOf(repository)).toEqual(after);
    });
  }

  for (const { name, text, error } of failures) {
    testOnEveryStore(`changes nothing when ${name}`, { data }, async (repository) => {
      await expect(update(repository, text)).rejects.toThrow(error);
      expect(await contentsOf(repository)).toEqual(UNCHANGED);
    });
  }

  testOnEveryStore('makes new blank nodes for each solution and each request', { data }, async (repository) => {
    const text = 'INSERT { _:x :of ?s ; :in ?g } WHERE { GRAPH ?g { ?s :n ?o } }';
    await update(repository, text);
    await update(repository, text);
    expect(
      await sortedRowsOf(repository, 'SELECT (COUNT(DISTINCT ?x) AS ?nodes) (COUNT(*) AS ?n) { ?x :of ?s ; :in ?g }'),
    ).toEqual([{ nodes: '4', n: '4' }]);
  });
});
