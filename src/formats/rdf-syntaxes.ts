import { bareMediaType } from './media-type.js';

export type TextSyntaxName = 'nt' | 'nq' | 'ttl' | 'trig' | 'n3' | 'rdfxml' | 'jsonld';
export type RdfSyntaxName = TextSyntaxName | 'hdt';

export interface RdfSyntax {
  readonly name: RdfSyntaxName;
  readonly label: string;
  /** The registered one comes first. */
  readonly mediaTypes: readonly string[];
  /** Without the dot; the usual one comes first. */
  readonly extensions: readonly string[];
  readonly hasGraphs: boolean;
  /** Whether `writeRdf` writes it, as the first of its media types. Every syntax can be read, and a dump also writes HDT. */
  readonly isWritable: boolean;
}

export const HDT_MEDIA_TYPE = 'application/vnd.hdt';

export const RDF_SYNTAXES: readonly RdfSyntax[] = [
  {
    name: 'nt',
    label: 'N-Triples',
    mediaTypes: ['application/n-triples'],
    extensions: ['nt', 'ntriples'],
    hasGraphs: false,
    isWritable: true,
  },
  {
    name: 'nq',
    label: 'N-Quads',
    mediaTypes: ['application/n-quads', 'text/x-nquads', 'text/nquads'],
    extensions: ['nq', 'nquads'],
    hasGraphs: true,
    isWritable: true,
  },
  {
    name: 'ttl',
    label: 'Turtle',
    mediaTypes: ['text/turtle', 'application/x-turtle', 'application/turtle'],
    extensions: ['ttl', 'turtle'],
    hasGraphs: false,
    isWritable: true,
  },
  {
    name: 'trig',
    label: 'TriG',
    mediaTypes: ['application/trig', 'application/x-trig'],
    extensions: ['trig'],
    hasGraphs: true,
    isWritable: true,
  },
  {
    name: 'n3',
    label: 'N3',
    mediaTypes: ['text/n3', 'text/rdf+n3'],
    extensions: ['n3'],
    hasGraphs: false,
    isWritable: false,
  },
  {
    name: 'rdfxml',
    label: 'RDF/XML',
    mediaTypes: ['application/rdf+xml'],
    extensions: ['rdf', 'owl', 'rdfs', 'rdfxml', 'xml'],
    hasGraphs: false,
    isWritable: true,
  },
  {
    name: 'jsonld',
    label: 'JSON-LD',
    mediaTypes: ['application/ld+json'],
    extensions: ['jsonld', 'json'],
    hasGraphs: true,
    isWritable: true,
  },
  {
    name: 'hdt',
    label: 'HDT',
    mediaTypes: [HDT_MEDIA_TYPE],
    extensions: ['hdt'],
    hasGraphs: false,
    isWritable: false,
  },
];

export const WRITABLE_SYNTAXES = RDF_SYNTAXES.filter(({ isWritable }) => isWritable);

export const DUMP_SYNTAXES = RDF_SYNTAXES.filter(({ name, isWritable }) => isWritable || name === 'hdt');

/** By its name or its label, in any case: `ttl` or `Turtle`. */
export function syntaxByName(name: string): RdfSyntax | undefined {
  const wanted = name.toLowerCase();
  return RDF_SYNTAXES.find((syntax) => syntax.name === wanted || syntax.label.toLowerCase() === wanted);
}

/** Parameters such as `charset` are ignored. */
export function syntaxByMediaType(mediaType: string): RdfSyntax | undefined {
  const wanted = bareMediaType(mediaType);
  return RDF_SYNTAXES.find((syntax) => syntax.mediaTypes.includes(wanted));
}

export function syntaxByFileName(fileName: string): RdfSyntax | undefined {
  return RDF_SYNTAXES.find((syntax) => hasExtension(fileName, syntax.extensions));
}

/** By its name, label, media type or extension. */
export function syntaxByAnyName(text: string): RdfSyntax | undefined {
  return syntaxByName(text) ?? syntaxByMediaType(text) ?? syntaxByFileName(`.${text}`);
}

/** In any case, looking through `.gz`, `.bz2` and `.xz`. */
export function hasExtension(fileName: string, extensions: readonly string[]): boolean {
  const plainName = fileName.toLowerCase().replace(/\.(gz|gzip|bz2|bzip2|xz)$/, '');
  return extensions.some((extension) => plainName.endsWith(`.${extension}`));
}
