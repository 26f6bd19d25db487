/** The schemas of everything in a model that is not an index. */
import {
  ANYTHING,
  BOOLEAN,
  integer,
  IRI,
  many,
  NODE,
  type NodeSchema,
  nodeSchema,
  one,
  oneOfIris,
  optional,
  PAIR,
  some,
  STRING,
  TERM,
  type ValueSchema,
} from './node-schema.js';
import { MDLC, MDLC_NAMESPACE } from './vocabulary.js';

export const DEFAULT_TIMEOUT_SECONDS = 300;

const NO_EFFECT = 'Checked, so that qEndpoint models compile, but without effect.';
const STORAGE_MODES = [
  'endpointStoreStorage',
  'nativeStoreStorage',
  'memoryStoreStorage',
  'lmdbStoreStorage',
  'qepcStoreStorage',
];
const OPTIONS = [
  'debugShowTime',
  'debugShowPlan',
  'debugShowQueryResultCount',
  'debugDisableOptionReloading',
  'noOptimization',
];

function oneOfTerms(localNames: readonly string[]): ValueSchema {
  return oneOfIris(localNames.map((name) => MDLC_NAMESPACE + name));
}

export const MAIN_SCHEMA = nodeSchema('The root of a model.', {
  [MDLC.node]: optional(NODE, 'The top of the tree of nodes. Without it the store has no index.'),
  [MDLC.parsedStringParam]: many(PAIR, 'A template variable. It may use the variables before it.'),
  [MDLC.serverPort]: optional(integer(1, 65535), 'The HTTP port.'),
  [MDLC.timeoutQuery]: optional(
    integer(0),
    `Seconds that a query may take, ${DEFAULT_TIMEOUT_SECONDS} by default. 0 is no limit.`,
  ),
  [MDLC.timeoutUpdate]: optional(
    integer(0),
    `Seconds that an update may take, ${DEFAULT_TIMEOUT_SECONDS} by default. 0 is no limit.`,
  ),
  [MDLC.unionDefaultGraph]: optional(
    BOOLEAN,
    'Whether the default graph of a query is the union of all graphs. False by default.',
  ),
  [MDLC.voidInDefaultGraph]: optional(
    BOOLEAN,
    'Whether the default graph of a query also shows the VoID description of the data. False by default.',
  ),
  [MDLC.option]: many(oneOfTerms(OPTIONS), 'A debugging option of qEndpoint.'),
  [MDLC.dumpLocation]: optional(
    STRING,
    'The folder, inside the location, that `/api/endpoint/dump` writes to. `dump` by default.',
  ),
  [MDLC.storageMode]: optional(
    oneOfTerms(STORAGE_MODES),
    'Under the first, which is the default, `/api/endpoint/load` replaces all data; under the others it adds. The store is the same in every mode.',
  ),
  [MDLC.endpointThreshold]: optional(integer(0), NO_EFFECT),
  [MDLC.rdfStoreSplit]: optional(integer(1), NO_EFFECT),
  [MDLC.hdtReadMode]: optional(oneOfTerms(['hdtMapReadMode', 'hdtLoadReadMode']), NO_EFFECT),
  [MDLC.hdtPassMode]: optional(oneOfTerms(['hdtTwoPassMode', 'hdtOnePassMode']), NO_EFFECT),
  [MDLC.hdtSpec]: optional(STRING, NO_EFFECT),
  [MDLC.genHDTOption]: many(PAIR, NO_EFFECT),
});

const TYPING_PREDICATE = one(IRI, 'The predicate that gives a subject its type, such as rdf:type.');
const TYPES = some(TERM, 'A subject passes if it has any of these types. Subclasses are not inferred.');

export const BRANCH_SCHEMA = nodeSchema('A branch of a multi-filter.', {
  [MDLC.typeFilterObject]: TYPES,
  [MDLC.node]: one(NODE, 'The node that gets the triples of those subjects.'),
});

/** By `mdlc:type`. */
export const STRUCTURE_SCHEMAS: Readonly<Record<string, NodeSchema>> = {
  [MDLC.filterNode]: nodeSchema('Lets only some triples or queries through to another node.', {
    [MDLC.paramFilter]: one(NODE, 'The filter.'),
    [MDLC.paramLink]: one(NODE, 'The node that gets what passes.'),
  }),
  [MDLC.multiFilterNode]: nodeSchema('Sends the triples of a subject to every branch that lists one of its types.', {
    [MDLC.typeFilterPredicate]: TYPING_PREDICATE,
    [MDLC.node]: many(NODE, 'A branch: [ mdlc:typeFilterObject … ; mdlc:node … ].'),
  }),
  [MDLC.linkedSailNode]: nodeSchema('Puts nodes side by side. Each is offered every triple.', {
    [MDLC.node]: some(NODE, 'The nodes, in the order in which a search tries them.'),
  }),
};

function filterSchema(description: string, properties: NodeSchema['properties'] = {}): NodeSchema {
  return nodeSchema(description, {
    ...properties,
    [MDLC.paramFilterAnd]: many(NODE, 'A filter that must pass too.'),
    [MDLC.paramFilterOr]: many(NODE, 'A filter that is enough by itself.'),
  });
}

/** By `mdlc:type`. */
export const FILTER_SCHEMAS: Readonly<Record<string, NodeSchema>> = {
  [MDLC.predicateFilter]: filterSchema('Passes triples by their predicate.', {
    [MDLC.typeFilterPredicate]: some(IRI, 'The predicates that pass.'),
  }),
  [MDLC.languageFilter]: filterSchema('Passes triples by the language of their literal.', {
    [MDLC.languageFilterLang]: many(STRING, 'The language tags that pass. "en" does not take "en-GB".'),
    [MDLC.acceptNoLanguageLiterals]: optional(ANYTHING, 'If present, with any value, literals without a tag pass.'),
  }),
  [MDLC.typeFilter]: filterSchema('Passes triples by the type of their subject. The typing triples do not pass.', {
    [MDLC.typeFilterPredicate]: TYPING_PREDICATE,
    [MDLC.typeFilterObject]: TYPES,
  }),
  [MDLC.typeFilterLuceneExp]: filterSchema('Passes every triple, and the queries that have a text search.'),
  [MDLC.typeFilterLuceneGeoExp]: filterSchema('Passes every triple, and the queries that call a GeoSPARQL function.'),
};
