/** Content negotiation: which format an answer is written in. */
import Negotiator from 'negotiator';
import { TrimaranError } from '../../base/errors.js';
import { RecentValues } from '../../base/recent-values.js';
import { bareMediaType } from '../../formats/media-type.js';
import { HDT_MEDIA_TYPE, type RdfSyntaxName, syntaxByFileName, syntaxByName } from '../../formats/rdf-syntaxes.js';
import { RESULT_FORMATS, type ResultFormat, resultFormatByName } from '../../formats/results/result-formats.js';
import { QLEVER_JSON_TYPE } from '../../formats/results/write-qlever-json.js';

const ACCEPT_CHARACTERS_REMEMBERED = 8192;

/** None of the formats that the caller accepts can hold the answer. */
export class FormatError extends TrimaranError {
  override readonly name = 'FormatError';
}

export interface Offer<Format> {
  readonly format: Format;
  /** For `Content-Type`. */
  readonly mediaType: string;
}

type AnyFormat = ResultFormat | RdfSyntaxName;

const RESULT_OFFERS = RESULT_FORMATS.flatMap((format) => offers(format, format.mediaTypes));

const WRITTEN_SYNTAXES: readonly RdfSyntaxName[] = ['ttl', 'nt', 'trig', 'nq', 'jsonld', 'rdfxml'];

/** In order of preference: the registered types, then older and more general ones for clients that know no others. */
const GRAPH_OFFERS = [
  ...WRITTEN_SYNTAXES.flatMap((name) => offers(name, syntaxByName(name)?.mediaTypes.slice(0, 1))),
  ...WRITTEN_SYNTAXES.flatMap((name) => offers(name, syntaxByName(name)?.mediaTypes.slice(1))),
  ...offers<RdfSyntaxName>('ttl', syntaxByName('n3')?.mediaTypes),
  ...offers<RdfSyntaxName>('jsonld', ['application/json']),
  ...offers<RdfSyntaxName>('rdfxml', ['application/xml', 'text/xml']),
  ...offers<RdfSyntaxName>('nt', ['text/plain']),
];

/** HDT is written from the ids of a store, so only a dump can have it. */
const DUMP_OFFERS: readonly Offer<RdfSyntaxName>[] = [...GRAPH_OFFERS, { format: 'hdt', mediaType: HDT_MEDIA_TYPE }];

const DATASET_OFFERS = GRAPH_OFFERS.filter(({ format }) => syntaxByName(format)?.hasGraphs);

/** These names stand for a format of each kind, since the caller need not know the form of the query. */
const GRAPH_TYPES_BY_RESULT_FORMAT: Readonly<Record<string, string | undefined>> = {
  json: 'application/ld+json',
  xml: 'application/rdf+xml',
  table: 'text/turtle',
};

const FORMAT_ALIASES = new Map([
  ['srj', 'json'],
  ['srx', 'xml'],
  ['text', 'table'],
  ['txt', 'table'],
  ['rdf+xml', 'rdfxml'],
]);

/** For solutions and booleans. Without `accept`, JSON. */
export const chooseResultFormat = remembering(RESULT_OFFERS, 'the answer to a SELECT or an ASK');

/** It holds any answer, but is given only to a client that names it. */
export function prefersQleverJson(accept: string | undefined): boolean {
  if (!accept?.includes(QLEVER_JSON_TYPE)) return false;
  const others = [...RESULT_OFFERS, ...GRAPH_OFFERS].map(({ mediaType }) => mediaType);
  const offered = `${QLEVER_JSON_TYPE}; charset=utf-8`;
  return new Negotiator({ headers: { accept } }).mediaType([offered, ...others]) === offered;
}

/** Without `accept`, Turtle. */
export const chooseGraphSyntax = remembering(GRAPH_OFFERS, 'a graph');

/** For a dump of one graph, or of the union. Without `accept`, Turtle. */
export const chooseDumpSyntax = remembering(DUMP_OFFERS, 'a graph');

/** Without `accept`, TriG. A syntax without graphs will do while there is only the default graph. */
export function chooseDatasetSyntax(accept: string | undefined, hasNamedGraphs: boolean): Offer<RdfSyntaxName> {
  if (hasNamedGraphs) return negotiate(DATASET_OFFERS, accept, 'a dataset with named graphs');
  return negotiate([...new Set([...DATASET_OFFERS, ...DUMP_OFFERS])], accept, 'a dataset');
}

/** The `Accept` that stands for a format's name, label, file extension or media type. */
export function acceptForFormat(name: string): string | undefined {
  // A plus sign that was not escaped in a URL arrives as a space.
  const given = name
    .trim()
    .toLowerCase()
    .replace(/(?<=\w) (?=\w)/, '+');
  const wanted = FORMAT_ALIASES.get(given) ?? given;
  const results = resultFormatByName(wanted);
  if (results) return [GRAPH_TYPES_BY_RESULT_FORMAT[results.name], results.mediaTypes[0]].filter(Boolean).join(', ');
  const syntax = syntaxByName(wanted) ?? syntaxByFileName(`.${wanted}`);
  if (syntax) return syntax.mediaTypes[0];
  return /^[\w.+-]+\/[\w.+-]+$/.test(wanted) ? wanted : undefined;
}

/** Negotiating takes longer than a small query, and a client always sends the same header. */
function remembering<Format extends AnyFormat>(offered: readonly Offer<Format>[], what: string) {
  const chosen = new RecentValues<Offer<Format>>(ACCEPT_CHARACTERS_REMEMBERED);
  return (accept = ''): Offer<Format> => {
    const known = chosen.get(accept);
    if (known) return known;
    const offer = negotiate(offered, accept, what);
    chosen.set(accept, offer);
    return offer;
  };
}

function negotiate<Format extends AnyFormat>(
  offered: readonly Offer<Format>[],
  accept: string | undefined,
  what: string,
): Offer<Format> {
  const mediaTypes = offered.map(({ mediaType }) => mediaType);
  const chosen = new Negotiator({ headers: { accept: effectiveAccept(accept) } }).mediaType(mediaTypes);
  const offer = offered.find(({ mediaType }) => mediaType === chosen);
  if (offer) return offer;
  const formats = offered.map(({ format }) => format);
  const usual = offered.filter(({ format }, position) => formats.indexOf(format) === position);
  const choices = usual.map(describeOffer).join(', ');
  const wanted = [...RESULT_OFFERS, ...DUMP_OFFERS].find(({ mediaType }) => bareMediaType(mediaType) === accept);
  throw new FormatError(
    `${what} cannot be given as ${wanted ? describeOffer(wanted) : accept}; ask for one of ${choices}`,
  );
}

/** The name is for `--format` and `format=`, and the media type for `Accept`. */
function describeOffer({ format, mediaType }: Offer<AnyFormat>): string {
  return `${typeof format === 'string' ? format : format.name} (${bareMediaType(mediaType)})`;
}

function effectiveAccept(accept = ''): string {
  // A browser lists XML for the sake of pages, not because its user prefers XML data.
  const isBrowser = /^text\/html, ?application\/xhtml\+xml\b.*\*\/\*/.test(accept) && !/rdf|sparql|turtle/.test(accept);
  if (isBrowser || accept.trim() === '') return '*/*';
  // These parameters are wishes, which an answer need not meet.
  return accept.replace(/;\s*(profile|version)=("[^"]*"|[^,;]*)/gi, '');
}

/** With the charset, so that a client which names it still finds a match. */
function offers<Format>(format: Format, mediaTypes: readonly string[] = []): Offer<Format>[] {
  return mediaTypes.map((type) => ({ format, mediaType: `${type}; charset=utf-8` }));
}
