/** A small store with every kind of index and section, and a question for each. The stored fixtures hold the same. */

const DECLARATIONS = `PREFIX mdlc: <http://the-qa-company.com/modelcompiler/>
PREFIX search: <http://www.openrdf.org/contrib/lucenesail#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX geo: <http://www.opengis.net/ont/geosparql#>
PREFIX ex: <http://example.org/>
`;

const NODES = {
  words: 'mdlc:type mdlc:luceneNode',
  stems: 'mdlc:type mdlc:luceneNode ; search:indexid ex:stems ; mdlc:analyzer "en"',
  infixes: 'mdlc:type mdlc:luceneNode ; search:indexid ex:infixes ; mdlc:engine mdlc:flexSearchEngine',
  roads: `mdlc:type mdlc:filterNode ;
    mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ex:road ] ;
    mdlc:paramLink [ mdlc:type mdlc:pathSearchNode ; search:indexid ex:roads ]`,
  legs: `mdlc:type mdlc:pathSearchNode ; search:indexid ex:legs ;
    mdlc:edgeQuery "SELECT ?start ?end (?km * 2 AS ?minutes) { ?leg ex:from ?start ; ex:to ?end ; ex:km ?km }"`,
};

export const NODE_NAMES = Object.keys(NODES);

export function modelWith(names = NODE_NAMES) {
  const members = names.map((name) => ` ;\n  mdlc:node [ ${NODES[name]} ]`).join('');
  return `${DECLARATIONS}mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode${members} ] .\n`;
}

const DATA = `${DECLARATIONS}
ex:bern rdfs:label "Bern"@de ; ex:road ex:olten ; geo:asWKT "POINT(7.45 46.95)"^^geo:wktLiteral .
ex:olten rdfs:label "Olten crossing"@en ; ex:road ex:chur ; geo:asWKT "POINT(7.9 47.35)"^^geo:wktLiteral .
ex:chur rdfs:label "Graubünden's capital"@en ; geo:asWKT "POINT(9.53 46.85)"^^geo:wktLiteral .
ex:timetable {
  [] ex:from ex:bern ; ex:to ex:olten ; ex:km 66 .
  [] ex:from ex:olten ; ex:to ex:chur ; ex:km 170 .
  ex:note rdfs:comment "${'Trains run hourly. '.repeat(300)}" ; ex:fare 012.50 .
}`;

export const CORPUS = {
  words: 'bears\t0\t1\t1\n<http://example.org/bern>\t1\t1\t1\nalps\t0\t2\t1\n<http://example.org/chur>\t1\t2\t1\n',
  docs: '1\tBern keeps bears.\n2\tChur lies in the Alps.\n',
};

/** The repository must have the model `modelWith()`. */
export async function fill(repository) {
  await repository.load({ content: DATA, syntax: 'trig' });
  await repository.loadCorpus({ words: { content: CORPUS.words }, docs: { content: CORPUS.docs } });
  await repository.changePrefixes({ town: 'http://example.org/' });
}

/** A statement for each index. */
export const ADD_A_TOWN = `INSERT DATA {
  ex:davos rdfs:label "Davos crossing, no capital"@en ; geo:asWKT "POINT(9.84 46.8)"^^geo:wktLiteral .
  ex:chur ex:road ex:davos .
  [] ex:from ex:chur ; ex:to ex:davos ; ex:km 59
}`;

const textSearch = (parameters) => `SELECT ?x { ?x search:matches [ ${parameters} ] }`;
const pathSearch = (parameters) => `SELECT DISTINCT ?x { SERVICE pathSearch: {
  [] pathSearch:algorithm pathSearch:shortestPath ; pathSearch:source ex:bern ; pathSearch:target ?target ;
     pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge ; pathSearch:start ?from ; ${parameters} } }`;

export const QUESTIONS = {
  quads: 'SELECT ?x { GRAPH ex:timetable { ?note ex:fare ?x } }',
  longText: 'SELECT (STRLEN(?text) AS ?x) { GRAPH ?g { ?note rdfs:comment ?text } }',
  words: textSearch('search:query "crossing"'),
  stems: textSearch('search:indexid ex:stems ; search:query "crossed"'),
  infixes: textSearch('search:indexid ex:infixes ; search:query "apita"'),
  shapes: `SELECT ?x { ?x geo:asWKT ?shape
    FILTER geof:sfWithin(?shape, "POLYGON((9 46, 10 46, 10 47, 9 47, 9 46))"^^geo:wktLiteral) }`,
  roads: pathSearch('pathSearch:indexid ex:roads ; pathSearch:end ?x'),
  legs: pathSearch('pathSearch:indexid ex:legs ; pathSearch:end ?to ; pathSearch:weight ?minutes ; pathSearch:cost ?x'),
  corpus: 'SELECT ?x { ?text ql:contains-word "bears" ; ql:contains-entity ?x FILTER isIRI(?x) }',
  prefixes: 'SELECT ?x { town:bern rdfs:label ?x }',
};

export const ANSWERS = {
  quads: ['012.50'],
  longText: ['5700'],
  words: ['olten'],
  stems: ['olten'],
  infixes: ['chur'],
  shapes: ['chur'],
  roads: ['chur', 'olten'],
  legs: ['132', '472'],
  corpus: ['bern'],
  prefixes: ['Bern'],
};

export async function answerTo(repository, question) {
  const rows = await (await repository.query(question)).toArray();
  return rows.map((row) => row.get('x').value.replace('http://example.org/', '')).sort();
}

export async function answersOf(repository) {
  const answers = {};
  for (const [name, question] of Object.entries(QUESTIONS)) answers[name] = await answerTo(repository, question);
  return answers;
}
