/** Reindex queries, each with its meaning worked out by hand on quads `{ s, p, o, g }` of compact terms. */

const has = (all, wanted) => all.some((quad) => Object.entries(wanted).every(([key, term]) => quad[key] === term));
const isTyped = (all, s, o = ':A') => has(all, { s, p: ':kind', o });
const linkedFrom = (all, s) => all.filter((quad) => quad.s === s && quad.p === ':link').map(({ o }) => o);

function reaches(all, start, goal) {
  const reached = new Set(linkedFrom(all, start));
  for (const node of reached) for (const next of linkedFrom(all, node)) reached.add(next);
  return reached.has(goal);
}

const incremental = [
  ['SELECT * { { ?s ?p ?o } UNION { GRAPH ?c { ?s ?p ?o } } } ORDER BY ?s', () => true],
  ['SELECT * { ?s ?p ?o ; :kind :A } ORDER BY ?s', ({ s }, all) => isTyped(all, s)],
  [
    'SELECT DISTINCT ?s ?p ?o { ?s ?p ?o ; :link [ :kind :B ] }',
    ({ s }, all) => linkedFrom(all, s).some((other) => isTyped(all, other, ':B')),
  ],
  ['SELECT * { GRAPH ?c { ?s ?p ?o } }', ({ g }) => g !== undefined],
  ['SELECT * { GRAPH ?c { ?s ?p ?o ; :kind :A } }', ({ s, g }, all) => g && has(all, { s, p: ':kind', o: ':A', g })],
  [
    'SELECT ?s ?p ?o { GRAPH ?c { ?s ?p ?o } }',
    ({ s, p, o }, all) => [':g', ':h'].some((g) => has(all, { s, p, o, g })),
  ],
  ['SELECT * { GRAPH :g { ?s ?p ?o } }', ({ s, p, o }, all) => has(all, { s, p, o, g: ':g' })],
  ['SELECT * FROM :h { ?s ?p ?o }', ({ s, p, o }, all) => has(all, { s, p, o, g: ':h' })],
  ['SELECT * { ?s ?p ?o BIND(:g AS ?c) }', ({ g }) => g === ':g'],
  ['SELECT * { ?s ?p ?o BIND(:nowhere AS ?c) }', () => false],
  ['SELECT * { ?s ?p ?o FILTER(isLiteral(?o) && lang(?o) = "en") }', ({ o }) => o.endsWith('@en')],
  ['SELECT * { ?s ?p ?o . ?s :link ?s }', ({ s }, all) => has(all, { s, p: ':link', o: s })],
  ['SELECT * { ?s ?p ?o . :a :link :b }', (_quad, all) => has(all, { s: ':a', p: ':link', o: ':b' })],
  ['SELECT * { VALUES ?p { :name :link } ?s ?p ?o }', ({ p }) => p === ':name' || p === ':link'],
  ['SELECT ?s (:name AS ?p) ?o { ?s :note ?o }', ({ s, p, o }, all) => p === ':name' && has(all, { s, p: ':note', o })],
  [
    'SELECT * { ?s :note ?text BIND(:name AS ?p) BIND(STR(?text) AS ?o) }',
    ({ s, p, o }, all) =>
      p === ':name' && all.some((note) => note.s === s && note.p === ':note' && note.o.split('@')[0] === o),
  ],
  [
    'SELECT * { ?s ?p ?o { ?s :kind :A } UNION { ?other :link ?s } }',
    ({ s }, all) => isTyped(all, s) || has(all, { p: ':link', o: s }),
  ],
  ['SELECT * { { ?s :name ?o BIND(:name AS ?p) } UNION { ?s :kind ?type } }', ({ p }) => p === ':name'],
  ['SELECT * { ?s ?p ?o FILTER NOT EXISTS { ?s :kind :A } }', ({ s }, all) => !isTyped(all, s)],
  [
    'SELECT * { ?s :name ?o MINUS { ?s :kind :A } BIND(:name AS ?p) }',
    ({ s, p }, all) => p === ':name' && !isTyped(all, s),
  ],
  [
    'SELECT * { ?s :kind :A OPTIONAL { ?s ?p ?o FILTER(?p = :note) } }',
    ({ s, p }, all) => p === ':note' && isTyped(all, s),
  ],
  [
    'SELECT * { ?s :link+ :a ; :name ?o VALUES ?p { :name } }',
    ({ s, p }, all) => p === ':name' && reaches(all, s, ':a'),
  ],
  [
    'SELECT * { ?s ?p ?o OPTIONAL { ?s :link ?other } FILTER(!BOUND(?other)) }',
    ({ s }, all) => !has(all, { s, p: ':link' }),
  ],
  [
    'SELECT * { ?s ?p ?o MINUS { ?s :link/:kind :B } }',
    ({ s }, all) => !linkedFrom(all, s).some((other) => isTyped(all, other, ':B')),
  ],
  [
    'SELECT * { ?s ?p ?o MINUS { ?s :link ?other MINUS { ?other :kind :A } } }',
    ({ s }, all) => linkedFrom(all, s).every((other) => isTyped(all, other)),
  ],
  [
    'SELECT * { ?s ?p ?o FILTER EXISTS { ?s :name ?name FILTER(!sameTerm(?name, ?o)) } }',
    ({ s, o }, all) => all.some((name) => name.s === s && name.p === ':name' && name.o !== o),
  ],
  [
    'SELECT * { GRAPH ?c { ?s ?p ?o FILTER NOT EXISTS { ?s :kind :A } } }',
    ({ s, g }, all) => g && !has(all, { s, p: ':kind', o: ':A', g }),
  ],
  [
    'SELECT * { ?s ?p ?o OPTIONAL { GRAPH ?c { ?s :kind :A } } }',
    ({ s, g }, all) => {
      const graphs = [':g', ':h'].filter((graph) => has(all, { s, p: ':kind', o: ':A', g: graph }));
      return graphs.length === 0 || graphs.includes(g);
    },
  ],
  [
    'SELECT * { ?s ?p ?o ; :name|^:link ?any }',
    ({ s }, all) => has(all, { s, p: ':name' }) || has(all, { p: ':link', o: s }),
  ],
  ['SELECT * { ?s ?p ?o . :a :link* ?s }', ({ s }, all) => s === ':a' || reaches(all, ':a', s)],
  ['SELECT * { ?s ?p ?o ; :link/:link* :b }', ({ s }, all) => reaches(all, s, ':b')],
  ['SELECT * { ?s ?p ?o FILTER NOT EXISTS { ?s :link+ ?s } }', ({ s }, all) => !reaches(all, s, s)],
  [
    'SELECT * { GRAPH ?c { ?s ?p ?o ; :link+ [ :kind :A ] } }',
    ({ s, g }, all) => {
      const own = all.filter((quad) => g && quad.g === g);
      return own.some((quad) => isTyped(own, quad.s) && reaches(own, s, quad.s));
    },
  ],
];

const others = [
  ['SELECT * { ?s ?p ?o . ?other :kind :A }', (_quad, all) => has(all, { p: ':kind', o: ':A' })],
  ['SELECT * { ?s ?p ?o FILTER NOT EXISTS { ?other :link :a } }', (_quad, all) => !has(all, { p: ':link', o: ':a' })],
  [
    'SELECT * { ?s ?p ?o ; :link* [ :kind :A ] }',
    ({ s }, all) => all.some((quad) => isTyped(all, quad.s) && (quad.s === s || reaches(all, s, quad.s))),
  ],
  [
    'SELECT * { ?s ?p ?o { SELECT ?s { ?s :link ?other } GROUP BY ?s HAVING(COUNT(DISTINCT ?other) > 1) } }',
    ({ s }, all) => new Set(linkedFrom(all, s)).size > 1,
  ],
  ['SELECT * { ?s :name ?o VALUES ?p { :name } GRAPH :g {} }', ({ p }, all) => p === ':name' && has(all, { g: ':g' })],
];

export const REINDEX_QUERIES = [
  ...incremental.map(([text, returns]) => ({ text, returns, isIncremental: true })),
  ...others.map(([text, returns]) => ({ text, returns, isIncremental: false })),
];
