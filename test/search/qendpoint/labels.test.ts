import { expect, test } from 'vitest';
import { numberedTriples } from '../../support/product.js';
import { compact, openRepository, query, rowsOf, sortedRowsOf } from '../../support/repository.js';

const data = `
  :paris a :City ; :in :france ; rdfs:label "Paris"@en, "Parigi"@it ; skos:altLabel "Paname"@en, "Lutetia"@en ;
    schema:description "a capital"@en .
  :rome a :City ; rdfs:label "Roma"@it, "Rom"@de .
  <http://www.wikidata.org/entity/Q1> a :City .
  :france rdfs:label "France"@en .
  :other { :rome rdfs:label "Rome"@en }`;

const service = (languages, triples = '') => `SERVICE <http://wikiba.se/ontology#label> {
  <http://www.bigdata.com/rdf#serviceParam> <http://wikiba.se/ontology#language> "${languages}" . ${triples} }`;

test.each([
  {
    name: 'takes the first language that has a label, or else the id',
    text: `SELECT ?cLabel { ?c a :City ${service('en, it')} } ORDER BY STR(?cLabel)`,
    rows: [{ cLabel: '"Paris"@en' }, { cLabel: '"Q1"' }, { cLabel: '"Roma"@it' }],
  },
  {
    name: 'joins aliases, and leaves what is missing unbound',
    text: `SELECT ?cAltLabel ?cDescription { ${service('en')} VALUES ?c { :paris :rome } } ORDER BY ?c`,
    rows: [{ cAltLabel: '"Lutetia, Paname"@en', cDescription: '"a capital"@en' }, {}],
  },
  {
    name: 'labels what a later OPTIONAL binds, and adds no rows where it binds nothing',
    text: `SELECT ?xLabel { ?c a :City ${service('en')} OPTIONAL { ?c :in ?x } } ORDER BY ?x`,
    rows: [{}, {}, { xLabel: '"France"@en' }],
  },
  {
    name: 'comes before a filter and a BIND that read it',
    text: `SELECT ?upper { ?c a :City ${service('it', '?c rdfs:label ?name')} BIND(UCASE(?name) AS ?upper) FILTER(STRLEN(?name) = 4) }`,
    rows: [{ upper: '"ROMA"@it' }],
  },
  {
    name: 'comes before grouping',
    text: `SELECT ?xLabel (SAMPLE(?cLabel) AS ?city) { ?c :in ?x ${service('en')} } GROUP BY ?xLabel`,
    rows: [{ xLabel: '"France"@en', city: '"Paris"@en' }],
  },
  {
    name: 'labels the rows of a sub-select, from inside an OPTIONAL',
    text: `SELECT ?cLabel { { SELECT ?c { ?c :in [] } } OPTIONAL { ${service('it')} } }`,
    rows: [{ cLabel: '"Parigi"@it' }],
  },
  {
    name: 'has languages of its own in each service',
    text: `SELECT * { ?c :in [] ${service('en', '?c rdfs:label ?en')} ${service('it', '?c rdfs:label ?it')} }`,
    rows: [{ c: ':paris', en: '"Paris"@en', it: '"Parigi"@it' }],
  },
  {
    name: 'leaves a variable alone that the query binds itself',
    text: `SELECT ?cLabel { ?c :in ?cLabel ${service('en')} }`,
    rows: [{ cLabel: ':france' }],
  },
  {
    name: 'reads the active graph',
    text: `SELECT ?cLabel { GRAPH ?g { ?c ?p ?o ${service('it, en')} } }`,
    rows: [{ cLabel: '"Rome"@en' }],
  },
  {
    name: "puts the user's languages in place of [AUTO_LANGUAGE]",
    text: `SELECT ?cLabel { VALUES ?c { :paris :rome } ${service('[AUTO_LANGUAGE],it')} } ORDER BY ?c`,
    options: { languages: ['DE'] },
    rows: [{ cLabel: '"Parigi"@it' }, { cLabel: '"Rom"@de' }],
  },
])('the label service $name', async ({ text, options, rows }) => {
  expect(await rowsOf(await openRepository({ data }), text, options)).toEqual(rows);
});

test('a CONSTRUCT template can use labels', async () => {
  const text = `CONSTRUCT { ?c :name ?cLabel } { ?c :in [] ${service('[AUTO_LANGUAGE]')} }`;
  const objects = [];
  for await (const { object } of (await query(await openRepository({ data }), text)).quads()) objects.push(object);
  expect(objects.map(compact)).toEqual(['"Paris"@en']);
});

test('a LIMIT ends the work, although the rows have no end in sight', async () => {
  const repository = await openRepository({ data: numberedTriples(1000) });
  const text = `SELECT ?aLabel { ?a ?p ?x . ?b ?p ?y . ?c ?p ?z . ?d ?p ?w ${service('en')} } LIMIT 2`;
  expect(await sortedRowsOf(repository, text)).toHaveLength(2);
});

test.each([
  ['SERVICE <http://wikiba.se/ontology#label> {}', 'needs languages'],
  [service('en', '?c :name ?n'), 'but not <http://example.org/name>'],
  [service('en', '?c rdfs:label "Paris"'), 'needs a variable of its own'],
  [service('en', 'FILTER(true)'), 'only triples, not FILTER'],
])('%s is refused', async (written, problem) => {
  await expect(rowsOf(await openRepository(), `SELECT * { ?c a :City ${written} }`)).rejects.toThrow(problem);
});
