import { DataError } from '../../../base/errors.js';
import { BlankNodeScope } from '../../../rdf/blank-node-scope.js';
import {
  DEFAULT_GRAPH,
  type GraphName,
  type Literal,
  NamedNode,
  Quad,
  type Resource,
  type Term,
} from '../../../rdf/terms.js';
import { RDF, RDF_NAMESPACE, XSD } from '../../../rdf/vocabulary.js';
import { findEncodingFault } from '../../input/encodings.js';
import type { JsonText } from '../../json/json-text.js';
import { isJsonObject, type JsonObject } from '../../json/json-value.js';
import { CheckedTerms } from '../checked-terms.js';
import type { ReaderSettings } from '../quad-reader.js';

const QUADS_BETWEEN_CHECKS = 4096;
const RDF_JSON = `${RDF_NAMESPACE}JSON`;

/** JSON-LD reads a whole number as a double from here on. */
const INTEGER_LIMIT = 1e21;

/**
 * Turns expanded JSON-LD into quads (JSON-LD 1.1 Processing Algorithms §8), in one walk. The library's own `toRDF`
 * is quadratic in the values of a property, drops relative IRIs, and rewrites strings typed `xsd:double`.
 */
export class JsonLdQuads {
  readonly quads: Quad[] = [];
  /** What the document says that RDF cannot. */
  readonly losses = new Set<string>();
  readonly #blankNodes = new BlankNodeScope();
  readonly #terms: CheckedTerms;
  readonly #source: JsonText;
  readonly #checkDeadline: ReaderSettings['checkDeadline'];

  constructor(nodes: readonly JsonObject[], source: JsonText, settings: ReaderSettings) {
    this.#terms = new CheckedTerms(settings, fail);
    this.#source = source;
    this.#checkDeadline = settings.checkDeadline;
    for (const node of nodes) this.#node(node, settings.graph ?? DEFAULT_GRAPH);
  }

  #node(node: JsonObject, graph: GraphName): Resource {
    const subject = '@id' in node ? this.#resource(node['@id']) : this.#blankNodes.fresh();
    for (const [key, values] of Object.entries(node)) {
      if (key === '@type') {
        for (const type of [values].flat()) this.#add(subject, RDF.type, this.#resource(type), graph);
      } else if (key === '@graph' || key === '@included') {
        for (const inner of objectsIn(values)) this.#node(inner, key === '@graph' ? subject : graph);
      } else if (key === '@reverse') {
        for (const [property, others] of Object.entries(values as JsonObject)) {
          for (const other of objectsIn(others)) this.#add(this.#node(other, graph), property, subject, graph);
        }
      } else if (!key.startsWith('@')) {
        for (const value of objectsIn(values)) this.#add(subject, key, this.#object(value, graph), graph);
      }
    }
    return subject;
  }

  #object(value: JsonObject, graph: GraphName): Term {
    if ('@value' in value) return this.#literal(value);
    return '@list' in value ? this.#list(objectsIn(value['@list']), graph) : this.#node(value, graph);
  }

  #list(items: readonly JsonObject[], graph: GraphName): Resource {
    const cells = [...items.map(() => this.#blankNodes.fresh()), new NamedNode(RDF.nil)];
    for (const [position, item] of items.entries()) {
      this.#add(cells[position], RDF.first, this.#object(item, graph), graph);
      this.#add(cells[position], RDF.rest, cells[position + 1], graph);
    }
    return cells[0];
  }

  #literal(object: JsonObject): Literal {
    const value = object['@value'];
    const datatype = object['@type'];
    if (Array.isArray(datatype)) fail('a value can have only one "@type"');
    if (datatype === '@json') return this.#terms.typed(canonicalJson(value), RDF_JSON);
    const type = typeof datatype === 'string' ? wellFormed(datatype) : undefined;
    if (typeof value === 'boolean') return this.#terms.typed(String(value), type ?? XSD.boolean);
    if (typeof value === 'number') return this.#number(value, type);

    if ('@direction' in object) this.losses.add('"@direction" was left out: RDF 1.1 has no base direction');
    const text = wellFormed(String(value));
    return type ? this.#terms.typed(text, type) : this.#terms.string(text, (object['@language'] ?? '') as string);
  }

  #number(value: number, datatype: string | undefined): Literal {
    if (!Number.isInteger(value) || Math.abs(value) >= INTEGER_LIMIT || datatype === XSD.double) {
      return this.#terms.typed(canonicalDouble(value), datatype ?? XSD.double);
    }
    const written = Number.isSafeInteger(value) ? [] : this.#source.integersReadAs(value);
    if (written.length > 1) fail(`${written[0]} and ${written[1]} are one number in JSON; write them as typed strings`);
    return this.#terms.typed(written.at(0) ?? value.toFixed(0), datatype ?? XSD.integer);
  }

  #resource(id: unknown): Resource {
    if (typeof id !== 'string')
      fail('an "@id" or "@type" names nothing: it looks like a keyword, or is mapped to null');
    return wellFormed(id).startsWith('_:') ? this.#blankNodes.labelled(id.slice(2)) : this.#terms.namedNode(id);
  }

  #add(subject: Resource, property: string, object: Term, graph: GraphName): void {
    if ((this.quads.length + 1) % QUADS_BETWEEN_CHECKS === 0) this.#checkDeadline?.();
    const predicate = this.#resource(property);
    if (predicate.termType === 'NamedNode') this.quads.push(new Quad(subject, predicate, object, graph));
    else this.losses.add('properties that are blank nodes were left out: RDF allows only an IRI');
  }
}

function fail(problem: string): never {
  throw new DataError(problem);
}

/** Expansion puts every value in an array of objects. */
function objectsIn(values: unknown): JsonObject[] {
  return (values as unknown[]).filter(isJsonObject);
}

function wellFormed(text: string): string {
  return findEncodingFault(text) < 0 ? text : fail('a string holds half of a surrogate pair, which is not a character');
}

function canonicalDouble(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF';
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}

/** RFC 8785. */
function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonicalJson(value[key])}`).join(',')}}`;
}
