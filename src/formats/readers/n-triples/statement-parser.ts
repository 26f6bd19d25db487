import { BlankNodeScope } from '../../../rdf/blank-node-scope.js';
import { isAbsoluteIri, resolveIri } from '../../../rdf/iri.js';
import {
  type BlankNode,
  DEFAULT_GRAPH,
  type GraphName,
  type Literal,
  literal,
  NamedNode,
  Quad,
  type Resource,
  type Term,
} from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import { NAME_PART, NAME_START } from '../../names.js';
import { BASE_DIRECTION, describeFound, relativeIri, TRIPLE_TERMS, UNTAGGED_LANG_STRING } from '../../problems.js';
import type { ReadOptions } from '../quad-reader.js';
import { ScanFault, type TermScanner } from './term-scanner.js';

const BLANK_NODE = new RegExp(`_:[0-9${NAME_START}](?:[${NAME_PART}.]*[${NAME_PART}])?`, 'uy');
const LANGUAGE_TAG = /@[A-Za-z]+(?:-[A-Za-z0-9]+){0,99}/y;

const ABSOLUTE_IRI = /<([a-z]+:[^\0- <>"{}|^`\\]*)>/.source;
const PLAIN_LITERAL = `"([^"\\\\\\r\\n]*)"(?:@([A-Za-z]+(?:-[A-Za-z0-9]+)?)|\\^\\^${ABSOLUTE_IRI})?`;

/** The shape of most lines: no escapes, no blank nodes, single spaces. One match is much faster than one a term. */
const PLAIN_STATEMENT = new RegExp(
  `${ABSOLUTE_IRI} ${ABSOLUTE_IRI} (?:${ABSOLUTE_IRI}|${PLAIN_LITERAL})(?: ${ABSOLUTE_IRI})? ?\\.(?=[\\r\\n])`,
  'y',
);

/** A power of two. */
const RECENT_IRI_SLOTS = 256;

/** Parses one line of N-Triples or N-Quads at a time. A term that repeats is mostly the same object again. */
export class StatementParser {
  readonly blankNodes = new BlankNodeScope();
  readonly #recentIris = new Array<NamedNode | undefined>(RECENT_IRI_SLOTS).fill(undefined);
  #lastSubject: NamedNode | undefined;
  readonly #scanner: TermScanner;
  readonly #allowsGraphs: boolean;
  readonly #defaultGraph: GraphName;
  readonly #baseIri: string | undefined;
  readonly #strict: boolean;

  constructor(scanner: TermScanner, allowsGraphs: boolean, options: ReadOptions) {
    this.#scanner = scanner;
    this.#allowsGraphs = allowsGraphs;
    this.#defaultGraph = options.graph ?? DEFAULT_GRAPH;
    this.#baseIri = options.baseIri;
    this.#strict = options.strict ?? false;
  }

  /** Reads up to the line break. Gives nothing for an empty line or a comment. */
  parseLine(): Quad | undefined {
    return this.#plainStatement() ?? this.#anyLine();
  }

  #plainStatement(): Quad | undefined {
    PLAIN_STATEMENT.lastIndex = this.#scanner.position;
    const match = PLAIN_STATEMENT.exec(this.#scanner.text);
    if (!match) return undefined;
    const { 1: subject, 2: predicate, 3: objectIri, 4: text, 5: language, 6: datatype, 7: graph } = match;
    if ((graph && !this.#allowsGraphs) || datatype === RDF.langString) return undefined;

    this.#scanner.position = PLAIN_STATEMENT.lastIndex;
    return new Quad(
      this.#subjectNode(subject),
      this.#recentNode(predicate),
      objectIri ? new NamedNode(objectIri) : literal(text, datatype ? this.#recentNode(datatype) : language),
      graph ? this.#recentNode(graph) : this.#defaultGraph,
    );
  }

  #anyLine(): Quad | undefined {
    // Files joined end to end keep their byte order marks.
    if (this.#scanner.peek() === '\uFEFF' && !this.#strict) this.#scanner.position++;
    if (this.#reachesLineEnd()) return undefined;

    const quad = new Quad(this.#subject(), this.#predicate(), this.#object(), this.#graph());
    if (this.#scanner.peek() !== '.') throw this.#expected('"." to end the statement');
    this.#scanner.position++;
    if (!this.#reachesLineEnd()) throw this.#expected('the end of the line after "."');
    return quad;
  }

  #reachesLineEnd(): boolean {
    const next = this.#scanner.peek();
    if (next === '#') this.#scanner.takeRestOfLine();
    return next === '\n' || next === '\r' || next === '#' || next === '';
  }

  #subject(): Resource {
    const next = this.#scanner.peek();
    if (next === '_') return this.#blankNode();
    if (next !== '<') throw this.#expected('a subject (<iri> or _:label)');
    return this.#subjectNode(this.#iri());
  }

  #subjectNode(iri: string): NamedNode {
    if (this.#lastSubject?.value !== iri) this.#lastSubject = new NamedNode(iri);
    return this.#lastSubject;
  }

  #predicate(): NamedNode {
    if (this.#scanner.peek() !== '<') throw this.#expected('a predicate (<iri>)');
    return this.#recentNode(this.#iri());
  }

  #object(): Term {
    const next = this.#scanner.peek();
    if (next === '<') return new NamedNode(this.#iri());
    if (next === '"') return this.#literal();
    if (next === '_') return this.#blankNode();
    throw this.#expected('an object (<iri>, _:label or "text")');
  }

  #graph(): GraphName {
    const next = this.#scanner.peek();
    if (next !== '<' && next !== '_') return this.#defaultGraph;
    if (this.#allowsGraphs) return next === '<' ? this.#recentNode(this.#iri()) : this.#blankNode();
    throw new ScanFault('N-Triples has no fourth term; is this N-Quads?', this.#scanner.position);
  }

  #literal(): Literal {
    const scanner = this.#scanner;
    const value = scanner.takeString();
    const next = scanner.peek();
    if (next === '@') return literal(value, this.#language());
    if (next !== '^' || scanner.text[scanner.position + 1] !== '^') return literal(value);

    scanner.position += 2;
    if (scanner.peek() !== '<') throw this.#expected('a datatype (<iri>)');
    const start = scanner.position;
    const datatype = this.#recentNode(this.#iri());
    if (this.#strict && datatype.value === RDF.langString) throw new ScanFault(UNTAGGED_LANG_STRING, start);
    return literal(value, datatype);
  }

  #language(): string {
    const scanner = this.#scanner;
    const tag = scanner.take(LANGUAGE_TAG);
    if (!tag) throw this.#expected('a language tag such as @en');
    const next = scanner.text[scanner.position];
    if (next !== '-' && next !== '_') return tag.slice(1);
    if (scanner.text.startsWith('--', scanner.position)) throw new ScanFault(BASE_DIRECTION, scanner.position);
    if (scanner.text.startsWith('_:', scanner.position)) return tag.slice(1);
    scanner.position -= tag.length;
    throw this.#expected('a language tag such as @en-GB');
  }

  #blankNode(): BlankNode {
    const written = this.#scanner.take(BLANK_NODE);
    if (!written) throw this.#expected('a blank node such as _:b1');
    return this.blankNodes.labelled(written.slice(2));
  }

  /** For the positions that have few distinct IRIs. Hashing a whole IRI would cost more than it saves. */
  #recentNode(iri: string): NamedNode {
    const { length } = iri;
    const slot = (length * 31 + iri.charCodeAt(length - 1) * 7 + iri.charCodeAt(length - 3)) & (RECENT_IRI_SLOTS - 1);
    const recent = this.#recentIris[slot];
    if (recent?.value === iri) return recent;
    return (this.#recentIris[slot] = new NamedNode(iri));
  }

  #iri(): string {
    const { text, position } = this.#scanner;
    if (text[position + 1] === '<') throw new ScanFault(TRIPLE_TERMS, position);
    const iri = this.#scanner.takeIri(this.#strict);
    if (!this.#strict) return resolveIri(iri, this.#baseIri);
    if (isAbsoluteIri(iri)) return iri;
    throw new ScanFault(relativeIri(iri, 'which N-Triples and N-Quads do not allow'), position);
  }

  #expected(what: string): ScanFault {
    const { position } = this.#scanner;
    return new ScanFault(`expected ${what}, but found ${describeFound(this.#scanner.takeRestOfLine())}`, position);
  }
}
