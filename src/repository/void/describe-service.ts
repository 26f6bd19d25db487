/** SPARQL 1.1 Service Description: the part that does not depend on the data. */
import { RDF_SYNTAXES, WRITABLE_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import { type NamedNode, namedNode, type Quad } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { about } from './statements.js';
import { FORMATS_NAMESPACE, NAMESPACES, SD, VOID_GRAPH, VOID_PATH } from './vocabulary.js';

const RESULT_FORMAT_NAMES = ['JSON', 'XML', 'CSV', 'TSV'].map((name) => `SPARQL_Results_${name}`);
/** Those that the W3C has named. */
const SYNTAX_NAMES: Readonly<Record<string, string | undefined>> = {
  nt: 'N-Triples',
  nq: 'N-Quads',
  ttl: 'Turtle',
  trig: 'TriG',
  n3: 'N3',
  rdfxml: 'RDF_XML',
  jsonld: 'JSON-LD',
};

/** The server that publishes a repository. */
export interface Service {
  /** The address that `/sparql` and `/.well-known/void` are under, without a last slash. */
  readonly root: string;
  /** Whether `SERVICE` may call other hosts. */
  readonly isFederated?: boolean;
}

/** The IRIs that every description has. They follow void-generator's. */
export class ServiceNames {
  readonly service: NamedNode;
  readonly document: NamedNode;
  readonly dataset: NamedNode;

  constructor(readonly server: Service | undefined) {
    this.service = namedNode(server ? `${server.root}/sparql` : 'urn:trimaran:sparql');
    this.document = namedNode(server ? server.root + VOID_PATH : VOID_GRAPH);
    this.dataset = namedNode(`${this.service.value}#sparql-default-dataset`);
  }

  get defaultGraph(): NamedNode {
    return this.part('sparql-default-graph');
  }

  get graphCollection(): NamedNode {
    return this.part('sparql-graph-collection');
  }

  part(fragment: string): NamedNode {
    return namedNode(`${this.document.value}#${fragment}`);
  }
}

export function describeService(names: ServiceNames, unionDefaultGraph: boolean): Quad[] {
  const features = [];
  if (unionDefaultGraph) features.push('UnionDefaultGraph');
  if (names.server?.isFederated) features.push('BasicFederatedQuery');
  const written = WRITABLE_SYNTAXES.flatMap(({ name }) => SYNTAX_NAMES[name] ?? []);
  const read = RDF_SYNTAXES.flatMap(({ name }) => SYNTAX_NAMES[name] ?? []);
  const sd = (name: string) => NAMESPACES.sd + name;
  const format = (name: string) => FORMATS_NAMESPACE + name;
  return [
    ...about(names.service, {
      [RDF.type]: SD.Service,
      [SD.endpoint]: names.server ? names.service : [],
      [SD.supportedLanguage]: ['SPARQL10Query', 'SPARQL11Query', 'SPARQL11Update'].map(sd),
      [SD.feature]: features.map(sd),
      [SD.resultFormat]: [...RESULT_FORMAT_NAMES, ...written].map(format),
      [SD.inputFormat]: read.map(format),
      [SD.defaultEntailmentRegime]: 'http://www.w3.org/ns/entailment/Simple',
      [SD.defaultDataset]: names.dataset,
      [SD.availableGraphs]: names.graphCollection,
    }),
    ...about(names.graphCollection, { [RDF.type]: SD.GraphCollection }),
    ...about(names.dataset, { [RDF.type]: SD.Dataset, [SD.defaultGraph]: names.defaultGraph }),
    ...about(names.defaultGraph, { [RDF.type]: SD.Graph }),
  ];
}
