import { describe, expect, test } from 'vitest';
import { repositoryEndpoint } from '../../../src/host/repository-endpoint.js';
import { accessTo, answering, breakingOff, mockHost } from '../../support/mock-host.js';
import { seededRandom } from '../../support/random.js';
import { openRepository, query, rowsOf, sortedRowsOf, update } from '../../support/repository.js';

const JSON_RESULTS = 'application/sparql-results+json';
const LOCAL = ':ann :knows :bob, :cy .';
const NAMES = ':bob :name "Bob" . :cy :name "Cy"@en . :dee :name "Dee" .';

/** An endpoint over this data, which may itself call the `others`. */
async function endpointWith(data, ...others) {
  const endpoint = repositoryEndpoint(await openRepository({ data, remote: accessTo(...others) }));
  return mockHost(async (response, request) => {
    const { mediaType, first, rest } = await endpoint.query({ text: request.query, accept: request.headers.accept });
    response.writeHead(200, { 'content-type': mediaType }).write(first.bytes);
    for await (const { bytes } of rest ?? []) response.write(bytes);
    response.end();
  });
}

const localWith = (data, ...mocks) => openRepository({ data, remote: accessTo(...mocks) });
const numbered = (count, triple) => Array.from({ length: count }, (_, number) => triple(number)).join('\n');

describe('SERVICE', () => {
  test('joins with local rows, and sends their values and the prefixes along', async () => {
    const names = await endpointWith(NAMES);
    const text = `SELECT * { :ann :knows ?who SERVICE <${names.url}> { ?who :name ?name } }`;
    expect(await sortedRowsOf(await localWith(LOCAL, names), text)).toEqual([
      { who: ':bob', name: '"Bob"' },
      { who: ':cy', name: '"Cy"@en' },
    ]);
    expect(names.requests).toHaveLength(1);
    expect(names.requests[0].query).toMatch(/VALUES \(\?who\) \{\s+\(<http:\/\/example.org\/bob>\)/);
  });

  test('calls each endpoint that a variable is bound to, wherever in the group that happens', async () => {
    const [one, two] = [await endpointWith(':a :p 1 .'), await endpointWith(':a :p 2 .')];
    const local = await localWith(`:one :at <${one.url}> . :two :at <${two.url}> .`, one, two);
    expect(await sortedRowsOf(local, 'SELECT ?source ?n { SERVICE ?at { :a :p ?n } ?source :at ?at }')).toEqual([
      { source: ':one', n: '1' },
      { source: ':two', n: '2' },
    ]);
  });

  test.each([
    '?source :at ?at OPTIONAL { SERVICE ?at { :a :p ?n } }',
    '?source :at ?at { SERVICE ?at { :a :p ?n } } UNION { SERVICE ?at { :a :none ?n } }',
    '?source :at ?at { SERVICE ?at { :a :p ?n } FILTER(?n > 0) }',
    '?source :at ?at OPTIONAL { SERVICE ?at { :a :p ?m } BIND(?m AS ?n) }',
    '?source :at ?at VALUES ?n { 1 2 } FILTER EXISTS { SERVICE ?at { :a :p ?n } }',
    '?source :at ?url BIND(IRI(STR(?url)) AS ?at) SERVICE ?at { :a :p ?n # comment\n }',
    '{ SELECT * { ?source :at ?at } } SERVICE ?at { [] :p ?n }',
  ])('finds the endpoint in %s', async (pattern) => {
    const remote = await endpointWith(':a :p 1 .');
    const local = await localWith(`:one :at <${remote.url}> .`, remote);
    expect(await rowsOf(local, `SELECT ?source ?n { ${pattern} }`)).toEqual([{ source: ':one', n: '1' }]);
  });

  test('names a variable that is not bound to an IRI', async () => {
    const local = await localWith(LOCAL);
    await expect(rowsOf(local, 'SELECT * { SERVICE ?at { ?s ?p ?o } }')).rejects.toThrow(/\?at must be .* is unbound/);
    await expect(rowsOf(local, 'SELECT * { BIND("x" AS ?at) SERVICE ?at {} }')).rejects.toThrow(/but it is "x"/);
  });

  test('leaves a nested SERVICE to the outer endpoint', async () => {
    const inner = await endpointWith(NAMES);
    const outer = await endpointWith(LOCAL, inner);
    const text = `SELECT ?name { SERVICE <${outer.url}> { :ann :knows ?x SERVICE <${inner.url}> { ?x :name ?name } } }`;
    expect(await sortedRowsOf(await localWith('', outer), text)).toEqual([{ name: '"Bob"' }, { name: '"Cy"@en' }]);
  });

  test('feeds an update', async () => {
    const names = await endpointWith(NAMES);
    const text = `INSERT { ?s :called ?name } WHERE { SERVICE <${names.url}> { ?s :name ?name } }`;
    expect(await update(await localWith('', names), text)).toMatchObject({ added: 3 });
  });

  test.each([
    { name: 'sends many values in parts', count: 600, requests: 3 },
    { name: 'asks for everything instead of sending thousands of values', count: 5001, requests: 1 },
  ])('$name', async ({ count, requests }) => {
    const remote = await endpointWith(numbered(count + 5, (n) => `:s${n} :q ${n} .`));
    const data = numbered(count, (n) => `:s${n} :p ${n} .`);
    const text = `SELECT (COUNT(*) AS ?n) { ?s :p ?x SERVICE <${remote.url}> { ?s :q ?x } }`;
    expect(await rowsOf(await localWith(data, remote), text)).toEqual([{ n: String(count) }]);
    expect(remote.requests).toHaveLength(requests);
  });

  test('keeps a remote blank node one node, and apart from local ones', async () => {
    const remote = await endpointWith(numbered(300, (n) => `:s${n} :q _:b .`));
    const local = await localWith(`${numbered(300, (n) => `:s${n} :p _:b .`)}`, remote);
    const text = `SELECT (COUNT(DISTINCT ?y) AS ?nodes) (SUM(IF(?x = ?y, 1, 0)) AS ?same) (COUNT(*) AS ?rows)
      { ?s :p ?x SERVICE <${remote.url}> { ?s :q ?y } }`;
    expect(await rowsOf(local, text)).toEqual([{ nodes: '1', same: '0', rows: '300' }]);
  });

  test.each([String.raw`"a\") } # \n"`, String.raw`"\\u0022"`, '"$& $1"', '"01"^^xsd:integer', '<relative>'])(
    'finds the local value %s as it is',
    async (value) => {
      const remote = await endpointWith(`:hit :q ${value} . :miss :q 1 .`);
      const text = `SELECT ?s { :a :p ?x SERVICE <${remote.url}> { ?s :q ?x } }`;
      expect(await rowsOf(await localWith(`:a :p ${value} .`, remote), text)).toEqual([{ s: ':hit' }]);
    },
  );

  test('answers as the same data would in a named graph', async () => {
    const random = seededRandom(3);
    const node = () => `:n${random.below(5)}`;
    const triples = () => numbered(14, () => `${node()} ${random.pick([':p', ':q'])} ${node()} .`);
    const [here, there] = [triples(), triples()];
    const remote = await endpointWith(there);
    const local = await localWith(`${here} :there { ${there} }`, remote);
    const bodies = [
      '?b :q ?c',
      '?a :q ?c OPTIONAL { ?c :p ?b }',
      '{ ?a :q ?c } UNION { ?b :p ?c }',
      '?b :q ?c FILTER(!BOUND(?a))',
      '?a :q ?c MINUS { ?c :p ?b }',
      'SELECT ?b (COUNT(*) AS ?c) { ?a :q ?b } GROUP BY ?b',
      'SELECT ?b ?c { ?b :q ?c } ORDER BY ?b ?c LIMIT 3',
      '?b :q+ ?c',
    ];
    const places = [
      '?a :p ?b @',
      '?a :p ?b OPTIONAL { @ }',
      '?a :p ?b MINUS { @ }',
      '?a :p ?x OPTIONAL { ?x :q ?b } @',
      '{ ?a :p ?b } UNION { @ }',
    ];
    const cases = places.flatMap((place) => bodies.map((body) => [place, body]));
    const tests = [
      '?a :p ?b FILTER EXISTS { @ }',
      '?a :p ?b FILTER NOT EXISTS { @ }',
      '?x :p ?b OPTIONAL { ?x :q ?a } BIND(EXISTS { @ } AS ?c)',
      '?x :p ?b FILTER EXISTS { ?a :p ?x @ }',
    ];
    const tested = [bodies[0], '?b :q ?d FILTER(?d = $a)', '?b :q ?d FILTER BOUND(?a) FILTER("?a" = "?" || ?d != ?a)'];
    cases.push(...tests.flatMap((place) => tested.map((body) => [place, body])));
    for (const [place, body] of cases) {
      const ask = (source) => sortedRowsOf(local, `SELECT ?a ?b ?c { ${place.replace('@', `${source} { ${body} }`)} }`);
      expect(await ask(`SERVICE <${remote.url}>`), `${place} with ${body}`).toEqual(await ask('GRAPH :there'));
    }
  });

  test('reads an answer in XML', async () => {
    const xml = `<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="o"/></head>
      <results><result><binding name="o"><literal>é</literal></binding></result></results></sparql>`;
    const mock = await mockHost(answering('application/sparql-results+xml', xml));
    const text = `SELECT * { SERVICE <${mock.url}> { :a :p ?o } }`;
    expect(await rowsOf(await localWith('', mock), text)).toEqual([{ o: '"é"' }]);
  });
});

describe.each([
  { name: 'an error', handle: answering('text/plain', 'too busy', 503), cause: /answered 503 .*: too busy/ },
  { name: 'a web page', handle: answering('text/html', '<html></html>'), cause: /media type is "text\/html"/ },
  { name: 'a boolean', handle: answering(JSON_RESULTS, '{"head":{},"boolean":true}'), cause: /it is a boolean/ },
  { name: 'bad JSON', handle: answering(JSON_RESULTS, '{"head":{'), cause: /cannot be used/ },
  { name: 'a cut answer', handle: breakingOff(JSON_RESULTS, '{"head":{'), cause: /broke off its answer/ },
  { name: 'nothing', handle: (response) => response.destroy(), cause: /cannot be reached/ },
])('an endpoint that gives $name', ({ handle, cause }) => {
  test('fails the query, unless SILENT keeps the local rows and warns', async () => {
    const mock = await mockHost(handle);
    const local = await localWith(LOCAL, mock);
    const text = (keyword) => `SELECT * { :ann :knows ?who ${keyword} <${mock.url}> { ?who :name ?name } }`;
    await expect(rowsOf(local, text('SERVICE'))).rejects.toThrow(cause);
    expect(await sortedRowsOf(local, text('SERVICE SILENT'))).toEqual([{ who: ':bob' }, { who: ':cy' }]);
    expect((await query(local, text('SERVICE SILENT'))).warnings).toEqual([expect.stringMatching(cause)]);
  });
});

test('SILENT skips only the endpoint that fails', async () => {
  const [good, refused] = [await endpointWith(':a :p 1 .'), await endpointWith(':a :p 2 .')];
  const local = await localWith(`:good :at <${good.url}> . :refused :at <${refused.url}> .`, good);
  const text = 'SELECT ?source ?n { ?source :at ?at SERVICE SILENT ?at { :a :p ?n } }';
  expect(await sortedRowsOf(local, text)).toEqual([{ source: ':good', n: '1' }, { source: ':refused' }]);
  expect(refused.requests).toEqual([]);
});

test('SILENT does not hide the time limit', async () => {
  const mute = await mockHost(() => {});
  const rows = rowsOf(await localWith('', mute), `SELECT * { SERVICE SILENT <${mute.url}> {} }`, { timeoutMs: 50 });
  await expect(rows).rejects.toMatchObject({ name: 'TimeoutError' });
});
