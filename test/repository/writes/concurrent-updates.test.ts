import { expect, test } from 'vitest';
import { recorded, recorder, recordingKind } from '../../model/routing/recording-kind.js';
import { rounds, seededRandom } from '../../support/random.js';
import { EX, openRepository, sortedRowsOf, update } from '../../support/repository.js';

const MODEL = `mdlc:main mdlc:node ${recorder()} .`;
const EVERYTHING = 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';

function randomUpdate({ pick, chance, list, below }, round) {
  const triple = () => `${pick([':a', ':b'])} :p ${pick([':a', '"x"', `:new${round}`])} .`;
  const quads = () => list(below(3), () => (chance(0.3) ? `GRAPH :g${round} { ${triple()} }` : triple())).join(' ');
  const data = () => `${pick(['INSERT', 'INSERT', 'DELETE'])} DATA { ${quads()} }`;
  if (chance(0.85)) return list(1 + below(2), data).join(' ; ');
  return pick([
    `${data()} ; DELETE WHERE { :a :p ?o }`,
    'INSERT DATA { :a :p ?v }',
    'INSERT { ?s :q ?o } WHERE { ?s :p ?o }',
  ]);
}

const outcomeOf = (pending) => pending.catch((error) => error.message);

test('updates that wait together have the counts, errors and effects that they have one by one', async () => {
  const random = seededRandom(3);
  const changes = { together: 0, inTurn: 0 };
  const open = (name) => openRepository({ model: MODEL, kinds: [recordingKind({ onApply: () => changes[name]++ })] });
  const [together, inTurn] = [await open('together'), await open('inTurn')];

  for (let round = 0; round < rounds(6); round++) {
    const texts = random.list(12, () => randomUpdate(random, round));
    const expected = [];
    for (const text of texts) expected.push(await outcomeOf(update(inTurn, text)));
    expect(await Promise.all(texts.map((text) => outcomeOf(update(together, text))))).toEqual(expected);
    expect(await sortedRowsOf(together, EVERYTHING)).toEqual(await sortedRowsOf(inTurn, EVERYTHING));
    expect((await recorded(together)).sort()).toEqual((await recorded(inTurn)).sort());
  }
  expect(changes.together).toBeLessThan(changes.inTurn / 1.5);
});

test('an update that an index refuses, or that is cancelled, fails alone', async () => {
  const onApply = (_index, { added }) => {
    if (added.size >= 3) throw new Error('too many');
  };
  const repository = await openRepository({ model: MODEL, kinds: [recordingKind({ onApply })] });
  const outcomes = await Promise.allSettled([
    update(repository, 'INSERT DATA { :a :p 1 }'),
    update(repository, 'INSERT DATA { :b :p 1, 2, 3 }'),
    update(repository, 'INSERT DATA { :c :p 1 }'),
    update(repository, 'INSERT DATA { :d :p 1 }', { signal: AbortSignal.abort() }),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled', 'rejected']);
  expect(await sortedRowsOf(repository, 'SELECT ?s { ?s :p ?o }')).toEqual([{ s: ':a' }, { s: ':c' }]);
});

test('each update has blank nodes of its own', async () => {
  const repository = await openRepository();
  await Promise.all([1, 2, 3].map(() => repository.update(`INSERT DATA { _:b <${EX}p> 1, 2 }`)));
  const counts = 'SELECT (COUNT(*) AS ?triples) (COUNT(DISTINCT ?s) AS ?nodes) { ?s :p ?o }';
  expect(await sortedRowsOf(repository, counts)).toEqual([{ triples: '6', nodes: '3' }]);
});
