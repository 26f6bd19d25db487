import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { namedNode, Repository } from '../../../src/index.js';
import { numberedTriples } from '../../support/product.js';

async function open(content) {
  // Small steps, so that a replacement spans several.
  const repository = await Repository.open({ quadsPerStep: 2 });
  onTestFinished(() => repository.close());
  await repository.load({ content });
  return repository;
}

/** Each statement as `graph/object`. */
async function contents(repository) {
  const found = [];
  for await (const { graph, object } of (await repository.dump()).quads()) found.push(`${graph.value}/${object.value}`);
  return found.sort();
}

const OLD = '<s> <p> "old" . <g> { <s> <p> "old" } <h> { <s> <p> "old" }';
const file = (name, content) => ({ name, content });

test.each([
  { name: 'triples', sources: [file('a.ttl', '<s> <p> "new" .')], after: ['/new', 'g/old', 'h/old'] },
  { name: 'no triples', sources: [file('a.ttl', '')], after: ['g/old', 'h/old'] },
  { name: 'no quads', sources: [file('a.trig', '')], after: ['/old', 'g/old', 'h/old'] },
  { name: 'quads', sources: [file('a.trig', '<g> { <s> <p> "new" }')], after: ['/old', 'g/new', 'h/old'] },
  {
    name: 'files that share a graph',
    sources: [file('a.ttl', '<s> <p> 1, 2, 3 .'), file('b.ttl', ''), file('c.ttl', '<s> <p> 4 .')],
    after: ['/1', '/2', '/3', '/4', 'g/old', 'h/old'],
  },
  { name: 'a given graph', sources: [file('a.ttl', '<s> <p> "new" .')], graph: 'h', after: ['/old', 'g/old', 'h/new'] },
])('replacing by $name leaves $after', async ({ sources, graph, after }) => {
  const repository = await open(OLD);
  await repository.load(sources, { replace: true, graph: graph && namedNode(graph) });
  expect(await contents(repository)).toEqual(after);
});

test('a search finds only the new edition', async () => {
  const repository = await open('<a> <p> "old shared" .');
  await repository.load({ content: '<b> <p> "new shared" .' }, { replace: true });
  const rows = await (await repository.query('SELECT ?s { ?s search:matches [ search:query "shared" ] }')).toArray();
  expect(rows.map((row) => row.get('s').value)).toEqual(['b']);
});

test('a dump keeps its snapshot while the store is cleared', async () => {
  const repository = await Repository.open();
  onTestFinished(() => repository.close());
  await repository.load({ content: numberedTriples(5000) });
  const dump = await repository.dump();
  expect(await repository.clear()).toEqual({ removed: 5000 });
  await repository.load({ content: '<s> <p> <o> .' });
  expect(await text(dump.write('nt'))).toBe(numberedTriples(5000));
});

test('a syntax without graphs is refused before anything is written', async () => {
  const dump = await (await open(OLD)).dump();
  await expect(dump.write('ttl').next()).rejects.toThrow('named graphs, which Turtle cannot hold');
});
