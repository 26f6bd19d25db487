/** Syntaxes that plug-ins add. */
import type * as RdfJs from '@rdfjs/types';
import { DataError, messageOf, type Place, TrimaranError } from '../base/errors.js';
import { BlankNodeScope } from '../rdf/blank-node-scope.js';
import { adoptTerm } from '../rdf/foreign-terms.js';
import { DEFAULT_GRAPH, type Quad, quad, type Resource, type Term } from '../rdf/terms.js';
import { findEncodingFault } from './input/encodings.js';
import { bareMediaType } from './media-type.js';
import { hasExtension, syntaxByMediaType } from './rdf-syntaxes.js';
import { CheckedTerms } from './readers/checked-terms.js';
import type { ReaderSettings } from './readers/quad-reader.js';

export interface RdfParser {
  /** For `load --format`, and in errors. */
  readonly name: string;
  /** At least one, in lower case. */
  readonly mediaTypes: readonly string[];
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /**
   * Gets the text in chunks that end anywhere, decompressed and decoded. Blank node labels count for this text only.
   * An error with a `line`, and perhaps a `column`, is reported at that place.
   */
  parse(
    text: AsyncIterable<string>,
    context: { readonly baseIri?: string },
  ): AsyncIterable<RdfJs.Quad> | Iterable<RdfJs.Quad>;
}

export interface PluggedParser {
  /** The name of the plug-in that gave it. */
  readonly plugin: string;
  readonly parser: RdfParser;
}

/** As for the built-in syntaxes, a media type that is known counts for more than the extension. */
export function findParser(
  parsers: readonly PluggedParser[],
  { mediaType = '', name = '' }: { readonly mediaType?: string; readonly name?: string },
): PluggedParser | undefined {
  const byMediaType = parsers.find(({ parser }) => parser.mediaTypes.includes(bareMediaType(mediaType)));
  if (byMediaType || syntaxByMediaType(mediaType)) return byMediaType;
  return parsers.find(({ parser }) => hasExtension(name, parser.extensions));
}

export function mediaTypesOf(parsers: readonly PluggedParser[] = []): string[] {
  return parsers.flatMap(({ parser }) => parser.mediaTypes);
}

export async function* readWithParser(
  { plugin, parser }: PluggedParser,
  chunks: AsyncIterable<string>,
  settings: ReaderSettings,
  batchSize: number,
): AsyncGenerator<Quad[]> {
  const { file, baseIri } = settings;
  const adopt = quadAdopter(settings);
  let batch: Quad[] = [];
  try {
    for await (const given of parser.parse(wellFormed(chunks, settings), { baseIri })) {
      if (batch.push(adopt(given)) < batchSize) continue;
      yield batch;
      batch = [];
    }
  } catch (cause) {
    if (cause instanceof TrimaranError && (cause.place?.file || !(cause instanceof DataError))) throw cause;
    const { line, column } = (cause instanceof DataError ? cause.place : (cause as Place | undefined)) ?? {};
    const problem = cause instanceof DataError ? cause.problem : messageOf(cause);
    throw new DataError(`${problem} (the ${parser.name} parser of the plug-in "${plugin}")`, {
      place: { file, line, column },
      cause,
    });
  }
  if (batch.length > 0) yield batch;
}

async function* wellFormed(chunks: AsyncIterable<string>, settings: ReaderSettings): AsyncGenerator<string> {
  for await (const chunk of chunks) {
    if (findEncodingFault(chunk) >= 0) throw new DataError(settings.encodingFault, { place: { file: settings.file } });
    yield chunk;
  }
}

function quadAdopter({ graph: target, strict, limits }: ReaderSettings): (given: RdfJs.Quad) => Quad {
  const blankNodes = new BlankNodeScope();
  const labels = new Map<string, Resource>();
  const checked = new CheckedTerms({ strict, limits }, (problem) => {
    throw new TypeError(problem);
  });

  function term(given: RdfJs.Term): Term {
    const adopted = adoptTerm(given);
    if (adopted.termType === 'NamedNode') return checked.namedNode(adopted.value);
    checked.withinLimit(adopted.value);
    if (adopted.termType === 'Literal') return adopted;
    if (/^\w+$/.test(adopted.value)) return blankNodes.labelled(adopted.value);
    // Any other label could not be written in a dump.
    const node = labels.get(adopted.value) ?? blankNodes.fresh();
    labels.set(adopted.value, node);
    return node;
  }

  function resource(given: RdfJs.Term, role: string): Resource {
    const adopted = term(given);
    if (adopted.termType === 'Literal') throw new TypeError(`a literal cannot be a ${role}`);
    return adopted;
  }

  return ({ subject, predicate, object, graph }) => {
    const property = term(predicate);
    if (property.termType !== 'NamedNode') throw new TypeError('a predicate must be an IRI');
    const isDefault = !graph || graph.termType === 'DefaultGraph';
    const graphName = isDefault ? (target ?? DEFAULT_GRAPH) : resource(graph, 'graph name');
    return quad(resource(subject, 'subject'), property, term(object), graphName);
  };
}
