/** SPARQL 1.1 Service Description: what `/sparql` answers when it is asked nothing. */
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { RequestHandler } from 'express';
import { RDF_SYNTAXES, type TextSyntaxName } from '../formats/rdf-syntaxes.js';
import { writeRdf } from '../formats/write-rdf.js';
import { chooseGraphSyntax } from '../host/choose-format.js';
import type { Endpoint } from '../host/endpoint.js';
import { blankNode, type NamedNode, namedNode, type Quad, quad } from '../rdf/terms.js';
import { RDF } from '../rdf/vocabulary.js';
import { Parameters } from './parameters.js';
import { publicAddress } from './public-address.js';
import { FORMAT_PARAMETERS, wantedFormats } from './wanted-formats.js';

const PREFIXES = { sd: 'http://www.w3.org/ns/sparql-service-description#', formats: 'http://www.w3.org/ns/formats/' };

const RESULT_FORMAT_NAMES = ['JSON', 'XML', 'CSV', 'TSV'].map((name) => `SPARQL_Results_${name}`);
const SYNTAX_NAMES: Readonly<Record<TextSyntaxName, string>> = {
  nt: 'N-Triples',
  nq: 'N-Quads',
  ttl: 'Turtle',
  trig: 'TriG',
  n3: 'N3',
  rdfxml: 'RDF_XML',
  jsonld: 'JSON-LD',
};

export interface ServiceOptions {
  readonly publicUrl?: URL;
  /** The hosts that `SERVICE` may call. */
  readonly allowRemote?: readonly string[];
}

/** A request with parameters of the protocol is passed on: it was meant to have a query. */
export function serviceDescriptionRoute(endpoint: Endpoint, options: ServiceOptions): RequestHandler {
  return async (request, response, next) => {
    const parameters = new Parameters(request);
    if (parameters.names().some((name) => !FORMAT_PARAMETERS.includes(name))) return next();

    const { format, mediaType } = chooseGraphSyntax(wantedFormats(request, parameters));
    const features = [];
    if ((await endpoint.settings()).unionDefaultGraph) features.push('UnionDefaultGraph');
    if (options.allowRemote?.length) features.push('BasicFederatedQuery');
    const description = describeService(publicAddress(request, options.publicUrl), features);
    const document = await text(writeRdf(Readable.from([description]), format, { prefixes: PREFIXES }));
    response.vary('Accept').type(mediaType).send(document);
  };
}

function describeService(address: string, features: readonly string[]): Quad[] {
  const [service, dataset, graph] = ['service', 'dataset', 'graph'].map(blankNode);
  const type = namedNode(RDF.type);
  const sd = (name: string) => namedNode(PREFIXES.sd + name);
  const format = (name: string) => namedNode(PREFIXES.formats + name);
  const about = (property: string, values: NamedNode[]) => values.map((value) => quad(service, sd(property), value));
  const written = RDF_SYNTAXES.flatMap(({ isWritable, name }) =>
    isWritable && name !== 'hdt' ? SYNTAX_NAMES[name] : [],
  );
  return [
    quad(service, type, sd('Service')),
    ...about('endpoint', [namedNode(address)]),
    ...about('supportedLanguage', ['SPARQL10Query', 'SPARQL11Query', 'SPARQL11Update'].map(sd)),
    ...about('feature', features.map(sd)),
    ...about('resultFormat', [...RESULT_FORMAT_NAMES, ...written].map(format)),
    ...about('inputFormat', Object.values(SYNTAX_NAMES).map(format)),
    ...about('defaultEntailmentRegime', [namedNode('http://www.w3.org/ns/entailment/Simple')]),
    quad(service, sd('defaultDataset'), dataset),
    quad(dataset, type, sd('Dataset')),
    quad(dataset, sd('defaultGraph'), graph),
    quad(graph, type, sd('Graph')),
  ];
}
