/** Requests that would run for long or fill the memory, at least one for each operator and each costly function. */

export interface HeavyRequest {
  readonly name: string;
  readonly kind: 'query' | 'update' | 'ttl' | 'jsonld' | 'rdfxml';
  /** Some texts are large, so each is made when its turn comes. */
  readonly text: () => string;
}

export const PREFIXES = `PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX geo: <http://www.opengis.net/ont/geosparql#> PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
  PREFIX path: <https://qlever.cs.uni-freiburg.de/pathSearch/> PREFIX search: <http://www.openrdf.org/contrib/lucenesail#>
`;

function repeated(count: number, item: (index: number) => string, separator = ' '): string {
  return Array.from({ length: count }, (_, index) => item(index)).join(separator);
}

/** Four triples for each node: a label, a number, and two links that make a graph full of cycles. */
export function nodesInTurtle(count: number, name = 'n'): string {
  const node = (index: number) => `:${name}${index % count}`;
  const describe = (index: number) =>
    `${node(index)} :label "word${(index * 7919) % count} of ${name}${index % 1000}" ; :number ${(index * 104_729) % count} ; ` +
    `:link ${node(index + 1)}, ${node(index * 31 + 7)} .`;
  return PREFIXES + repeated(count, describe, '\n');
}

const PAIRS = '?a :number ?x . ?b :number ?y';
const LABELS = '?a :label ?x . ?b :label ?y';

/** 10^(steps + 1) characters, from a short query. */
function longText(steps: number, start = 'aaaaaaaaaa'): string {
  return steps === 0 ? `"${start}"` : `REPLACE(${longText(steps - 1, start)}, ".", "${'$0'.repeat(10)}")`;
}

function onLongText(expression: string, steps = 6): string {
  return `SELECT (COUNT(${expression}) AS ?n) { BIND(${longText(steps)} AS ?text) ?a :label ?x }`;
}

/** A star, whose edges cross each other often. */
function star(corners: number): string {
  const corner = (index: number) => {
    const angle = (2 * Math.PI * ((index * (corners >> 1)) % corners)) / corners;
    return `${10 * Math.cos(angle)} ${10 * Math.sin(angle)}`;
  };
  return `"POLYGON((${repeated(corners + 1, corner, ',')}))"^^geo:wktLiteral`;
}

function scatter(type: string, count: number): string {
  return `"${type}(${repeated(count, (index) => `${(index * 0.618_034) % 9} ${(index * index * 0.001_41) % 9}`, ',')})"^^geo:wktLiteral`;
}

function pathSearch(settings: string, edges = '?from :link ?to'): string {
  return `SELECT (COUNT(*) AS ?n) { SERVICE path: { [] ${settings} ;
    path:start ?from ; path:end ?to ; path:pathColumn ?path ; path:edgeColumn ?edge . { ${edges} } } }`;
}

const QUERIES: Record<string, () => string> = {
  'cross product': () => `SELECT * { ${PAIRS} }`,
  filter: () => `SELECT * { ${PAIRS} FILTER(?x + ?y < 0) }`,
  'hash join': () => `SELECT (COUNT(*) AS ?n) { { SELECT ?a ?b { ${PAIRS} } } { SELECT ?a ?b { ${LABELS} } } }`,
  'hash join, probing': () =>
    `SELECT (COUNT(*) AS ?n) { { SELECT ?a ?b { ${PAIRS} } LIMIT 10000000 } { SELECT ?a ?b { ${LABELS} } } }`,
  OPTIONAL: () => `SELECT (COUNT(*) AS ?n) { ?a :number ?x OPTIONAL { ?b :number ?y FILTER(?x + ?y < 0) } }`,
  MINUS: () => `SELECT (COUNT(*) AS ?n) { ${PAIRS} MINUS { ?a :link ?b } }`,
  EXISTS: () => `ASK { ?a :number ?x FILTER EXISTS { ?b :number ?y FILTER(?x + ?y < 0) } }`,
  cycle: () =>
    `ASK { ${repeated(24, (index) => `?v${index} :link ?v${(index + 1) % 24} .`)} FILTER(STR(?v0) = STR(?v9) + 1) }`,
  DISTINCT: () => `SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?x ?y { ${PAIRS} } }`,
  'GROUP BY': () => `SELECT (SUM(?x) AS ?sum) (MAX(?y) AS ?most) { ${PAIRS} } GROUP BY ?a ?b`,
  'COUNT DISTINCT': () => `SELECT (COUNT(DISTINCT *) AS ?n) { ${PAIRS} }`,
  GROUP_CONCAT: () => `SELECT (GROUP_CONCAT(?x) AS ?all) { ${LABELS} }`,
  'ORDER BY, too many rows': () => `SELECT * { ${PAIRS} } ORDER BY ?y`,
  'ORDER BY numbers': () => `SELECT ?x { { SELECT ?x ?y { ${PAIRS} } LIMIT 10000000 } } ORDER BY (?x / 7e0 + ?y)`,
  'ORDER BY texts': () => `SELECT ?x { { SELECT ?x ?y { ${LABELS} } LIMIT 2000000 } } ORDER BY CONCAT(?x, ?y)`,
  'ORDER BY with LIMIT': () => `SELECT * { ${PAIRS} } ORDER BY RAND() LIMIT 100000`,
  'property path': () => 'SELECT (COUNT(*) AS ?n) { ?a :link+ ?b }',
  'computed terms': () => `SELECT DISTINCT (CONCAT(?x, ?y) AS ?both) { ${LABELS} }`,
  CONSTRUCT: () => `CONSTRUCT { ?a :near ?b } { ${PAIRS} }`,
  'CONSTRUCT, large template': () => `CONSTRUCT { ${repeated(5000, (index) => `?a :p${index} ?b .`)} } { ${PAIRS} }`,
  DESCRIBE: () => `DESCRIBE ?a ?b { ${PAIRS} }`,
  'long text in every row': () => `SELECT ?text ?a { BIND(${longText(5)} AS ?text) ?a :label ?x }`,
  'growing text': () => `SELECT (STRLEN(${longText(12)}) AS ?n) {}`,
  'long computed texts': () =>
    `SELECT DISTINCT (CONCAT(?text, ?x) AS ?y) { BIND(${longText(5)} AS ?text) ?a :label ?x }`,
  SHA512: () => onLongText('SHA512(CONCAT(?text, ?x))'),
  'UCASE, ENCODE_FOR_URI': () => onLongText('STRLEN(ENCODE_FOR_URI(UCASE(CONCAT(?text, ?x))))'),
  CONTAINS: () =>
    onLongText('CONTAINS(CONCAT(?text, ?x), CONCAT(SUBSTR(?text, 1, 2000), "b", SUBSTR(?text, 1, 2000)))', 5),
  'REGEX, nested repeats': () => onLongText('REGEX(CONCAT(?text, ?x), "(a+)+\\\\d{9}")'),
  'REGEX, many states': () => onLongText('REGEX(CONCAT(?text, ?x), "(a|b)*(a?){300}\\\\d{9}")', 4),
  'REGEX, back-reference': () => onLongText('REGEX(CONCAT(?text, ?x), "(a+)+\\\\1b")', 1),
  'large numbers': () => `SELECT (SUM(?big * ?big / (?big + ?x)) AS ?n) {
    BIND(xsd:integer(SUBSTR(${longText(4, '1234567891')}, 1, 33000)) AS ?big) ?a :number ?x }`,
  'huge numbers': () => `SELECT (COUNT(xsd:decimal(CONCAT(?text, STR(?x))) * 3) AS ?n) {
    BIND(${longText(6, '1234567891')} AS ?text) ?a :number ?x }`,
  'long expression': () => `ASK { ${PAIRS} FILTER(${repeated(20_000, (index) => `?x + ?y = -${index + 1}`, ' || ')}) }`,
  'many triple patterns': () => `ASK { ${repeated(20_000, (index) => `?v${index} :link ?v${index + 1} .`)} }`,
  'many branches': () =>
    `SELECT * { ?b :number ?y ${repeated(50_000, (index) => `{ ?a :number ${index} }`, ' UNION ')} }`,
  'many filters': () =>
    `ASK { ${PAIRS} ${repeated(20_000, (index) => `FILTER(?x + ?y != ${index})`)} FILTER(?x < -?y) }`,
  'many columns': () => `SELECT ${repeated(900, (index) => `(?x + ${index} AS ?v${index})`)} { ${PAIRS} }`,
  'long VALUES': () => `SELECT * { VALUES ?v { ${repeated(500_000, (index) => `:v${index}`)} } ${PAIRS} }`,
  'geo, self-crossing polygon': () => `SELECT (geof:metricArea(${star(1501)}) AS ?area) {}`,
  'geo, buffer': () => `SELECT (geof:metricBuffer(${scatter('LINESTRING', 3000)}, 1000) AS ?zone) {}`,
  'geo, concave hull': () => `SELECT (geof:concaveHull(${scatter('MULTIPOINT', 50_000)}) AS ?hull) {}`,
  'geo, relation': () =>
    `ASK { FILTER(geof:sfCrosses(${scatter('LINESTRING', 3000)}, ${scatter('LINESTRING', 3001)})) }`,
  'geo, union of a group': () => `SELECT (geof:aggUnion(?line) AS ?all) { ?a :number ?x FILTER(?x < 3000)
    BIND(STRDT(CONCAT("LINESTRING(0 ", STR(?x / 99), ", 9 ", STR(40 - ?x * ?x / 299999), ")"), geo:wktLiteral) AS ?line) }`,
  'all paths': () => pathSearch('path:source :n0 ; path:target :n5'),
  'shortest paths': () => pathSearch('path:algorithm path:shortestPath'),
  'k shortest paths': () =>
    pathSearch(
      'path:algorithm path:kShortestPaths ; path:source :n0 ; path:target :n5 ; path:numPathsPerTarget 1000000',
    ),
  'longest path': () => pathSearch('path:algorithm path:longestPath ; path:source :n0 ; path:target :n5'),
  'path search, too many edges': () =>
    pathSearch('path:source :n0', '?from :number ?x . ?to :number ?y FILTER(?x != ?y)'),
  'text search': () =>
    'SELECT * { ?b :number ?y . ?a search:matches [ search:query "word*" ; search:score ?score ; search:snippet ?snippet ] }',
  'text search for each row': () =>
    'SELECT (COUNT(*) AS ?n) { ?b :label ?y BIND(CONCAT(?y, "~2") AS ?q) ?a search:matches [ search:query ?q ] }',
};

const UPDATES: Record<string, () => string> = {
  INSERT: () => `INSERT { ?a :near ?b } WHERE { ${PAIRS} }`,
  'INSERT texts': () => `INSERT { ?a :label ?both } WHERE { ${LABELS} BIND(CONCAT(?x, ?y) AS ?both) }`,
  'DELETE with INSERT': () => `DELETE { ?a :far ?b } INSERT { ?a :near ?b } WHERE { ${PAIRS} }`,
  'INSERT DATA': () => `INSERT DATA { ${repeated(1_000_000, (index) => `:m${index} :number ${index} .`)} }`,
  COPY: () => repeated(100, (index) => `COPY DEFAULT TO :g${index}`, ';'),
};

const UPLOADED_NODES = 500_000;

export const HEAVY_REQUESTS: readonly HeavyRequest[] = [
  ...Object.entries(QUERIES).map(([name, text]) => ({ name, kind: 'query' as const, text: () => PREFIXES + text() })),
  ...Object.entries(UPDATES).map(([name, text]) => ({ name, kind: 'update' as const, text: () => PREFIXES + text() })),
  { name: 'upload of Turtle', kind: 'ttl', text: () => nodesInTurtle(UPLOADED_NODES, 'm') },
  {
    name: 'upload of JSON-LD',
    kind: 'jsonld',
    text: () => `{ "@context": { "@vocab": "http://example.org/" }, "@graph": [
      ${repeated(UPLOADED_NODES, (index) => `{ "@id": "urn:m${index}", "number": ${index} }`, ',')} ] }`,
  },
  {
    name: 'upload of RDF/XML',
    kind: 'rdfxml',
    text: () => `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">
      ${repeated(UPLOADED_NODES, (index) => `<Node rdf:about="urn:m${index}"><label>${index}</label></Node>`)} </rdf:RDF>`,
  },
];
