import { expect, test } from 'vitest';
import { compact, openRepository, query } from '../../support/repository.js';

const data = `
  :ann :knows :bob, :cy ; :home _:home .
  _:home :in _:town . _:town :has _:home .
  :bob :age 7 .
  :club { :cy :role :chair }`;

/** Blank nodes are all written `[]`, and counted. */
async function graphOf(repository, text) {
  const triples = [];
  const labels = new Set();
  for await (const { subject, predicate, object } of (await query(repository, text)).quads()) {
    const terms = [subject, predicate, object];
    for (const term of terms) if (term.termType === 'BlankNode') labels.add(term.value);
    triples.push(terms.map((term) => (term.termType === 'BlankNode' ? '[]' : compact(term))).join(' '));
  }
  return { triples: triples.sort(), blankNodes: labels.size };
}

test.each([
  {
    name: 'CONSTRUCT gives each triple once',
    text: 'CONSTRUCT { ?s :is :social . :ann :is :social } { ?s :knows ?o }',
    triples: [':ann :is :social'],
  },
  {
    name: 'CONSTRUCT makes new blank nodes for each solution',
    text: 'CONSTRUCT { [] :from ?s ; :to ?o } { ?s :knows ?o }',
    triples: ['[] :from :ann', '[] :from :ann', '[] :to :bob', '[] :to :cy'],
    blankNodes: 2,
  },
  {
    name: 'CONSTRUCT leaves out a triple with an unbound or misplaced term',
    text: 'CONSTRUCT { ?n :of ?s . ?s ?n 1 . ?s :p ?none . ?s :years ?n } { ?s :age ?n }',
    triples: [':bob :years 7'],
  },
  {
    name: 'DESCRIBE follows blank nodes, through a cycle, but no IRI',
    text: 'DESCRIBE :ann',
    triples: [':ann :home []', ':ann :knows :bob', ':ann :knows :cy', '[] :has []', '[] :in []'],
    blankNodes: 2,
  },
  { name: 'DESCRIBE tells of a resource once', text: 'DESCRIBE :bob ?o { :ann :knows ?o }', triples: [':bob :age 7'] },
  { name: 'DESCRIBE reads the graphs of FROM', text: 'DESCRIBE :bob :cy FROM :club', triples: [':cy :role :chair'] },
  { name: 'DESCRIBE of an unbound variable is empty', text: 'DESCRIBE ?none { ?s :age 7 }', triples: [] },
])('$name', async ({ text, triples, blankNodes = 0 }) => {
  expect(await graphOf(await openRepository({ data }), text)).toEqual({ triples, blankNodes });
});

test('reading a result as the wrong form says how to read it', async () => {
  const repository = await openRepository({ data });
  await expect((await query(repository, 'DESCRIBE :ann')).toArray()).rejects.toThrow('read them with quads()');
  await expect(graphOf(repository, 'SELECT * {}')).rejects.toThrow('SELECT gives no triples');
});
