import { expect, test } from 'vitest';
import { DEFAULT_GRAPH } from '../../../src/rdf/terms.js';
import { MOST_WAITING_VERSIONS } from '../../../src/repository/events/backlog.js';
import { rounds, seededRandom } from '../../support/random.js';
import { ex, linesOf, nextOf, openRepository, rowsOf } from './support.js';

const NODES = ['a', 'b', 'c', 'd'];
const CHOICES = [NODES, ['p', 'q'], NODES, ['', '', 'g', 'h']];
const POSITIONS = ['subject', 'predicate', 'object', 'graph'];
const SEEDS = Array.from({ length: rounds(1) }, (_, index) => index + 1);
const QUERIES = [
  'SELECT * { ?s e:p ?o. ?o e:q ?x }',
  'SELECT * { e:a e:p* ?o }',
  'SELECT * { ?s e:q? ?o }',
  'SELECT * { e:a (e:p*/e:q?)+ ?o }',
  'SELECT * { e:b ^!e:p ?o }',
  'SELECT * { ?s e:p e:c MINUS { ?s e:q ?x } }',
  'SELECT ?g (COUNT(?s) AS ?n) { GRAPH ?g { OPTIONAL { ?s e:p e:a } } } GROUP BY ?g',
  'SELECT * FROM e:g FROM e:h { ?s e:q ?o }',
  'SELECT * { GRAPH e:g { BIND(1 AS ?x) } }',
  'SELECT * { GRAPH e:h { ?s ?p e:d FILTER EXISTS { ?s e:q ?x } } }',
];

function statementOf(line) {
  const [subject, predicate, object, graph] = line.split(' ');
  const triple = `e:${subject} e:${predicate} e:${object}`;
  return graph ? `GRAPH e:${graph} { ${triple} }` : `${triple} .`;
}

/** Reads in the background. What it has made of the events is final once the repository is closed. */
async function follow(subscription, onEvent) {
  for await (const event of subscription) await onEvent(event);
}

test.each(SEEDS)('events add up to the states of a plain set (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  // So small a step makes terms get swept, and come back under new ids.
  const repository = await openRepository({ termsPerSweepStep: 1 });
  const stored = new Set();
  const followers = [];
  const checks = [];

  for (let count = 0; count < 12; count++) {
    const wanted = CHOICES.map((names) => (random.below(3) === 0 ? random.pick(names) : undefined));
    const terms = wanted.map((name) => (name === '' ? DEFAULT_GRAPH : name && ex(name)));
    const events = await repository.subscribe(Object.fromEntries(terms.map((term, at) => [POSITIONS[at], term])));
    const matches = (line) => wanted.every((name, at) => name === undefined || name === (line.split(' ')[at] ?? ''));
    const mirror = new Set();
    const apply = ({ added, removed }) => {
      for (const line of linesOf(removed)) expect(mirror.delete(line)).toBe(true);
      for (const line of linesOf(added)) expect(mirror.size).toBe(mirror.add(line).size - 1);
    };
    followers.push(follow(events, apply));
    checks.push(() => expect([...mirror].sort()).toEqual([...stored].filter(matches).sort()));
  }
  const answers = new Map();
  for (const query of QUERIES) {
    followers.push(follow(await repository.observeQuery(query), (event) => answers.set(query, rowsOf(event).sort())));
  }

  for (let step = 0; step < 40; step++) {
    const lines = Array.from({ length: 1 + random.below(3) }, () =>
      CHOICES.map((names) => random.pick(names))
        .join(' ')
        .trim(),
    );
    const kind = random.pick(['insert', 'insert', 'insert', 'insert', 'delete', 'delete', 'fail', 'clear']);
    const data = (some) => `DATA { ${some.map(statementOf).join(' ')} }`;
    if (kind === 'insert') {
      await repository.update(`INSERT ${data(lines)}`);
      for (const line of lines) stored.add(line);
    } else if (kind === 'delete') {
      const going = [...stored].filter(() => random.below(4) === 0);
      await repository.update(`DELETE ${data(going)}`);
      for (const line of going) stored.delete(line);
    } else if (kind === 'clear') {
      await repository.clear();
      stored.clear();
    } else {
      await expect(repository.update(`INSERT ${data(lines)}; LOAD <urn:nothing>`)).rejects.toThrow();
    }
    const fresh = new Map();
    for (const query of QUERIES)
      fresh.set(query, rowsOf({ rows: await (await repository.query(query)).toArray() }).sort());
    await expect.poll(() => answers, { interval: 1, timeout: 20_000 }).toEqual(fresh);
  }
  await repository.close();
  await Promise.all(followers);
  for (const check of checks) check();
});

test('a quad whose terms were swept and came back has not changed', async () => {
  const repository = await openRepository({ termsPerSweepStep: 1 });
  await repository.update('INSERT DATA { e:a e:p e:b. GRAPH e:g { e:a e:p e:b } }');
  const events = await repository.subscribe({ subject: ex('a') });
  // Past the versions that are kept apart, so that the rest is one change.
  for (let n = 0; n < MOST_WAITING_VERSIONS; n++) await repository.changePrefixes({ n: `http://e/${n}` });
  await repository.clear();
  await expect.poll(async () => (await repository.status()).terms).toBe(0);
  await repository.update('INSERT DATA { e:a e:p e:b, e:c. GRAPH e:h { e:a e:p e:b } }');
  const { added, removed } = await nextOf(events);
  expect([linesOf(added).sort(), linesOf(removed)]).toEqual([['a p b h', 'a p c'], ['a p b g']]);
});
