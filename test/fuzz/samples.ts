/** Valid texts that use much of their syntax. */
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

const N_TRIPLES = String.raw`# first
<x:s> <x:p> <x:o> .
_:b1 <x:p> "é\t\u00E9\U0001F600"@en-GB .
<x:s> <x:p> "1"^^<x:type> . # note
<x:s> <x:q> _:b1 .
`;

const TURTLE = String.raw`@prefix : <http://x.org/> .
PREFIX p: <p#>
@base <http://x.org/a/> .
:s a :T ; p:n 1, -2.5, 3e4, true ; :l ( :a [ :p "b"@en ] () ) .
<../s> :p """two
lines""", 'é\n'^^:t, _:b .
[ :p :a\.b%41 ] :q [] .
`;

const RDF_XML = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE r [ <!ENTITY x "http://x.org/"> <!ENTITY y "&x;y&#35;"> ]>
<rdf:RDF xmlns:rdf="${RDF}" xmlns="http://x.org/" xmlns:e="&y;" xml:base="&x;" xml:lang="en">
<T rdf:about="s" e:a="1"><p rdf:ID="i">t&amp;<![CDATA[<]]></p><p rdf:resource="#o" e:b="2"/><!-- c -->
<rdf:li rdf:datatype="&x;t">1</rdf:li><p><rdf:Description rdf:nodeID="n"/></p><?pi x?>
<p rdf:parseType="Resource"><q/></p><p rdf:parseType="Collection"><T/><T rdf:ID="j"/></p>
<p rdf:parseType="Literal"><e:b c="d" xmlns="">x</e:b></p></T>
</rdf:RDF>`;

export const JSON_LD = [
  {
    '@context': { '@vocab': 'x:', e: 'http://x.org/', l: { '@container': '@list' }, j: { '@type': '@json' } },
    '@id': 'e:s',
    '@type': ['T'],
    l: [1, [2.5, true]],
    j: { a: [null] },
    p: [{ '@value': 'a', '@language': 'en' }, { '@value': '1', '@type': 'e:t' }, { '@set': [{ '@id': '_:b' }] }],
    '@reverse': { p: { '@id': 'o' } },
  },
  {
    '@context': [{ '@base': 'http://x.org/', m: { '@id': 'x:m', '@container': '@language' }, n: '@nest' }],
    '@id': 'g',
    '@graph': [{ m: { en: 'a' }, n: { 'x:p': { '@list': [] } }, '@included': [{ '@id': 'i', 'x:p': 1 }] }],
  },
];

export const JSON_LD_KEYS = `@id @type @value @language @direction @list @set @graph @context @container @index @reverse
  @included @nest @json @none @vocab @base @version @default @explicit @preserve _:b x:p __proto__`.split(/\s+/);

export const RDF_SAMPLES = {
  nt: N_TRIPLES,
  nq: `${N_TRIPLES}<x:s> <x:p> "a" <x:g> .\n<x:s> <x:p> <x:o> _:g .\n`,
  ttl: TURTLE,
  trig: `${TURTLE}:g { :s :p :o .\n:s :p 2 }\nGRAPH _:g { :s :p [] . }\n{ :a :b :c }\n`,
  n3: `${TURTLE}:a = :b .\n:a!:b :c :d^:e .\n`,
  rdfxml: RDF_XML,
  jsonld: JSON.stringify(JSON_LD, null, 1),
};

export const JSON_RESULTS = [
  { head: {}, boolean: true },
  {
    head: { vars: ['a', 'b'] },
    results: {
      bindings: [
        { a: { type: 'uri', value: 'x:a' }, b: { type: 'literal', value: 'b', 'xml:lang': 'en' } },
        { a: { type: 'bnode', value: 'n' }, b: { type: 'typed-literal', value: '1', datatype: 'x:t' } },
      ],
    },
  },
];

export const XML_RESULTS = [
  '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><boolean>true</boolean></sparql>',
  `<sparql><head><variable name="a"/><link href="l"/></head><results>
<result><binding name="a"><uri>x:a</uri></binding><binding name="b"><bnode>n</bnode></binding></result>
<result><binding name="a"><literal xml:lang="en">a</literal></binding></result>
<result><binding name="a"><literal datatype="x:t">1</literal></binding></result></results></sparql>`,
];

export const SPARQL = [
  String.raw`BASE <x:/> PREFIX : <x:> SELECT DISTINCT ?s (COUNT(DISTINCT ?o) AS ?n) (GROUP_CONCAT(?o; SEPARATOR="\t") AS ?g)
FROM <g> FROM NAMED :h { ?s a :T ; :p ?o, [ :q ( 1 -2.5 3e4 ?z ) ] } GROUP BY ?s (STR(?o) AS ?t)
HAVING (SUM(?o) > +1) ORDER BY DESC(?n) ?s LIMIT 5 OFFSET 1 VALUES (?s ?t) { (:a UNDEF) }`,
  `SELECT * { ?s (<x:p>|^<x:q>)+/!(a|^<x:r>)? ?o OPTIONAL { ?o ?p _:b } MINUS { GRAPH ?g { ?s ?p 'a'@en } }
{ BIND(IF(?o IN (1, 2), -?o * 2, COALESCE(?x, "1"^^<x:t>)) AS ?y) } UNION { SELECT ?s { ?s ?p true } }
FILTER(!BOUND(?y) || NOT EXISTS { ?s ?p [] } && REGEX(SUBSTR(STR(?o), 1, 2), """a+""", "i")) }`,
  String.raw`CONSTRUCT { ?s <x:p> [ a ?o ] } WHERE { ?s ?p ?o VALUES ?o { 1 "\u00E9" } } # end`,
  'CONSTRUCT WHERE { ?s ?p ?o }',
  'DESCRIBE <x:s> ?s { SERVICE SILENT <x:e> { ?s ?p ?o } }',
  'ASK { ?s ?p ?o FILTER(xsd:integer(?o) / 0 <= ABS(?o -1)) }',
  'SELECT ?t (TEXT(?t) AS ?x) { ?t ql:contains-word "ow*" ; ql:contains-entity ?e } ORDER BY SCORE(?t) TEXTLIMIT 2',
  'SELECT * { ?s search:matches [ search:query "owl" ; search:score ?n ; search:snippet ?x ] }',
  'SELECT * { SERVICE pathSearch: { [] pathSearch:algorithm pathSearch:allPaths ; pathSearch:source <x:s> ; pathSearch:target ?t ; pathSearch:start ?a ; pathSearch:end ?b ; pathSearch:pathColumn ?c ; pathSearch:edgeColumn ?e { ?a <x:p> ?b } } }',
  'WITH <x:g> DELETE { ?s ?p ?o } INSERT { GRAPH ?s { [] ?p 1 } } USING NAMED <x:g> WHERE { ?s ?p ?o } ; DELETE WHERE { ?s a ?o }',
  'LOAD SILENT <x:d> INTO GRAPH <x:g> ; CLEAR ALL ; CREATE GRAPH <x:g> ; COPY DEFAULT TO <x:g> ; DROP SILENT NAMED',
  // Long enough for the reader of data blocks.
  `PREFIX : <x:> INSERT DATA { :s :p "${'a'.repeat(1000)}"@en, 1 ; a _:b . GRAPH :g { :s :p "1"^^:t, [ :p () ] } } ; DELETE DATA { :s :p :o }`,
];

export const LUCENE = [
  '+owl -"barn owl"~2 AND (tawny^2 OR ow*) NOT o?l~ label:(a || b) *:*',
  String.raw`[a TO "z z"} {* TO b] owl~0.5 /o[a-w]{1,2}l?/ a\:b\u00e9 !x && y^1.5`,
];

export const LUCENE_REGEX = [String.raw`(a|b)*c+[^d-f\w]{2,3}.?`, String.raw`~(ab)&@"q"<01-12>#|\d{2,}()`];

export const XPATH_REGEX = [
  String.raw`^(a|b)*?c+[^d-f\w-]{2,3}.?$`,
  String.raw`(?:\p{Lu}|\P{IsGreek})(\i\c*)\1[a-z-[aeiou]]{2,}\.\n|😀`,
];

export const WKT = [
  '<http://www.opengis.net/def/crs/EPSG/0/4326> POINT Z (1 -2.5 3e1)',
  'GEOMETRYCOLLECTION(MULTIPOINT((1 2), 3 4, EMPTY), LINESTRING(0 0, 1 1), POLYGON EMPTY)',
  'MULTIPOLYGON(((0 0, 4 0, 4 4, 0 0), (1 1, 2 1, 2 2, 1 1)))',
];

export const GEO_JSON = [
  { type: 'Point', coordinates: [1, 2, 3], crs: { properties: { name: 'EPSG:4326' } } },
  JSON.parse(
    '{"type":"GeometryCollection","geometries":[{"type":"MultiPolygon","coordinates":[[[[0,0],[4,0],[4,4],[0,0]]]]}]}',
  ),
];

export const WORDSFILE = 'owl\t0\t1\t1\n<x:s>\t1\t1\t2.5\n"a\\n"@en\t1\t2\t1\n"1"^^<x:t>\t1\t3\t1e1\r\n';
export const DOCSFILE = '1\tAn owl.\n2\t\n3\tTwo\towls\r\n';
