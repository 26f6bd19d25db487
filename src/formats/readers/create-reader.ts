import type { TextSyntaxName } from '../rdf-syntaxes.js';
import { JsonLdReader } from './json-ld/json-ld-reader.js';
import { LineReader } from './n-triples/line-reader.js';
import type { QuadReader, ReaderSettings } from './quad-reader.js';
import { TurtleReader } from './turtle/turtle-reader.js';

export async function createReader(syntax: TextSyntaxName, settings: ReaderSettings): Promise<QuadReader> {
  switch (syntax) {
    case 'nt':
    case 'nq':
      return new LineReader(syntax, settings);
    case 'ttl':
    case 'trig':
    case 'n3':
      return new TurtleReader(syntax, settings);
    case 'rdfxml': {
      const { RdfXmlReader } = await import('./rdf-xml/rdf-xml-reader.js'); // saxes is slow to load
      return new RdfXmlReader(settings);
    }
    case 'jsonld':
      return new JsonLdReader(settings);
  }
}
