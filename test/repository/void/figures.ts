/** Every figure of a description, twice: as the description gives it, and as SPARQL counts it in the data. */
import { rowsOf } from '../../support/repository.js';

export const VOID_PREFIXES = `PREFIX void: <http://rdfs.org/ns/void#> PREFIX ext: <http://ldf.fi/void-ext#>
  PREFIX sd: <http://www.w3.org/ns/sparql-service-description#> `;

const inGraph = (pattern, name = '?g') => `{ { ${pattern} } UNION { GRAPH ${name} { ${pattern} } } }`;
const TRIPLE = '?s ?p ?o';
const TYPED = '?s a ?c ; ?p ?o';
const DATATYPE = 'FILTER(isLiteral(?o)) BIND(DATATYPE(?o) AS ?d)';
const OF_GRAPH = '?graph void:propertyPartition ?pp . ?pp void:property ?p';
const OF_CLASS = '?graph void:classPartition [ void:class ?c ; void:propertyPartition ?pp ] . ?pp void:property ?p';

/** The keys besides the graph, where the description has the figure, what is counted, and in what. */
const FIGURES = [
  ['', '?graph void:triples ?n FILTER(?n > 0)', '*', TRIPLE],
  ['', '?graph void:classes ?n', 'DISTINCT ?c', '?s a ?c'],
  ['', '?graph void:properties ?n', 'DISTINCT ?p', TRIPLE],
  ['', '?graph void:distinctSubjects ?n', 'DISTINCT ?s', TRIPLE],
  ['', '?graph void:distinctObjects ?n', 'DISTINCT ?o', TRIPLE],
  ['', '?graph ext:distinctLiterals ?n', 'DISTINCT ?o', `${TRIPLE} FILTER(isLiteral(?o))`],
  ['', '?graph ext:distinctIRIReferenceSubjects ?n', 'DISTINCT ?s', `${TRIPLE} FILTER(isIRI(?s))`],
  ['', '?graph ext:distinctIRIReferenceObjects ?n', 'DISTINCT ?o', `${TRIPLE} FILTER(isIRI(?o))`],
  ['', '?graph ext:distinctBlankNodeSubjects ?n', 'DISTINCT ?s', `${TRIPLE} FILTER(isBlank(?s))`],
  ['', '?graph ext:distinctBlankNodeObjects ?n', 'DISTINCT ?o', `${TRIPLE} FILTER(isBlank(?o))`],
  ['?c', '?graph void:classPartition [ void:class ?c ; void:entities ?n ]', '*', '?s a ?c'],
  ...[
    ['?p', OF_GRAPH, TRIPLE],
    ['?c ?p', OF_CLASS, TYPED],
  ].flatMap(([keys, partition, data]) => [
    [keys, `${partition} ; void:triples ?n`, '*', data],
    [keys, `${partition} ; void:distinctSubjects ?n`, 'DISTINCT ?s', data],
    [keys, `${partition} ; void:distinctObjects ?n`, 'DISTINCT ?o', data],
    [
      `${keys} ?d`,
      `${partition} ; ext:datatypePartition [ ext:datatype ?d ; void:triples ?n ]`,
      '*',
      `${data} ${DATATYPE}`,
    ],
  ]),
  [
    '?p ?d',
    `${OF_GRAPH} ; void:classPartition [ void:class ?d ; void:entities ?n ]`,
    'DISTINCT ?o',
    `${TRIPLE} . ?o a ?d`,
  ],
  ['?c ?p ?d', `${OF_CLASS} ; void:classPartition [ void:class ?d ; void:triples ?n ]`, '*', `${TYPED} . ?o a ?d`],
];

const describedGraph = (description, name) =>
  `{ { [] sd:defaultGraph ${description} } UNION { [] sd:name ${name} ; sd:graph ${description} } }`;

const LINKSETS = `${describedGraph('?graph', '?g')} ${describedGraph('?other', '?h')}
  ?graph void:subset [ a void:Linkset ; void:subjectsTarget ?from ; void:linkPredicate ?p ; void:objectsTarget ?to ; void:triples ?n ] .
  ?graph void:classPartition ?from . ?from void:class ?c . ?other void:classPartition ?to . ?to void:class ?d`;

export async function figuresBothWays(repository, options = {}) {
  const [described, counted] = [{}, {}];
  const lines = async (text) =>
    (await rowsOf(repository, VOID_PREFIXES + text, options)).map((row) => JSON.stringify(row)).sort();
  const compare = async (keys, description, count, data) => {
    described[description] = await lines(
      `SELECT ?g ${keys} (STR(?n) AS ?figure) { GRAPH <urn:trimaran:void> { ${description} } }`,
    );
    counted[description] = await lines(
      `SELECT ?g ${keys} (STR(COUNT(${count})) AS ?figure) { ${data} } GROUP BY ?g ${keys} HAVING (COUNT(*) > 0)`,
    );
  };
  for (const [keys, description, count, data] of FIGURES) {
    await compare(keys, `${describedGraph('?graph', '?g')} ${description}`, count, inGraph(data));
  }
  // The merge of all graphs has links only within itself.
  const sameSide = options.unionDefaultGraph ? 'FILTER(BOUND(?g) = BOUND(?h))' : '';
  await compare('?c ?p ?h ?d', LINKSETS, '*', `${inGraph(TYPED)} ${inGraph('?o a ?d', '?h')} ${sameSide}`);
  return { described, counted };
}
