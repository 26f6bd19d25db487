import { DataError } from '../../../base/errors.js';
import { pastLimit } from '../../../base/limits.js';
import { BlankNodeScope } from '../../../rdf/blank-node-scope.js';
import { isAbsoluteIri, resolveIri } from '../../../rdf/iri.js';
import { DEFAULT_GRAPH, type GraphName, literal, NamedNode, Quad, type Term } from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import { findEncodingFault, UTF_8 } from '../../input/encodings.js';
import { allowsByteScanners, longestUnfinishedText, termTooLong } from '../../input/term-length.js';
import { type Point, pointAfter, START_OF_TEXT, TextWindow } from '../../input/text-window.js';
import { relativeIri, UNTAGGED_LANG_STRING } from '../../problems.js';
import { joinSurrogateEscapes } from '../n-triples/term-scanner.js';
import type { QuadReader, ReaderSettings } from '../quad-reader.js';
import { LINE_FEED } from '../scanners/ascii.js';
import { MOST_NESTING, PlainTurtleScanner } from '../scanners/plain-turtle-scanner.js';
import { type N3Error, type N3Factory, type N3Input, type N3Token, startN3Parser } from './n3-parser.js';
import { explainBadText, explainUnexpectedToken, N3_LOGIC, UNSUPPORTED_TOKENS } from './turtle-problems.js';

type TurtleSyntax = 'ttl' | 'trig' | 'n3';

/** n3 refuses this datatype without a language tag, but published data has it. So n3 is shown a stand-in. */
const LANG_STRING = new NamedNode(RDF.langString);
const LANG_STRING_STAND_IN = new NamedNode('');

const encoder = new TextEncoder();

/** Turtle, TriG, and the part of N3 that is RDF. */
export class TurtleReader implements QuadReader {
  readonly quads: Quad[] = [];
  readonly #syntax: TurtleSyntax;
  readonly #settings: ReaderSettings;
  readonly #parser: N3Input;
  readonly #window = new TextWindow();
  readonly #openBrackets: string[] = [];
  readonly #blankNodes = new BlankNodeScope();
  readonly #plain: PlainTurtleScanner | undefined;
  #baseIri: string | undefined;
  #token: N3Token | undefined;
  #previousToken: N3Token | undefined;

  constructor(syntax: TurtleSyntax, settings: ReaderSettings) {
    this.#syntax = syntax;
    this.#settings = settings;
    this.#baseIri = settings.baseIri;
    const { sink, graph, limits } = settings;
    const mayScan = syntax !== 'n3' && allowsByteScanners(limits) && limits.turtleNesting > MOST_NESTING;
    if (sink && mayScan) this.#plain = new PlainTurtleScanner({ sink, graph, blankNodes: this.#blankNodes });
    this.#parser = startN3Parser(syntax, {
      factory: this.#factory(),
      resolveIri: (reference) => this.#resolve(reference),
      beforeUnescaping: settings.strict ? undefined : joinSurrogateEscapes,
      onToken: (token) => this.#noteToken(token),
      onQuad: (quad) => this.quads.push(quad),
      onPrefix: (prefix, namespace) => {
        this.#plain?.declare(prefix, namespace.value);
        settings.onPrefix?.(prefix, namespace.value);
      },
      onError: (error) => this.#explain(error),
    });
  }

  get line(): number {
    return this.#window.end.line;
  }

  write(chunk: string): void {
    if (this.#plain && findEncodingFault(chunk) < 0) this.writeUtf8(encoder.encode(chunk));
    else this.#parse(chunk);
  }

  writeUtf8(chunk: Uint8Array): void {
    const start = chunk.indexOf(LINE_FEED) + 1;
    if (!this.#plain || start === 0) {
      this.#parse(UTF_8.decode(chunk));
      return;
    }
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    this.#parse(UTF_8.decode(chunk.subarray(0, start)));
    this.#readLines(this.#plain, chunk.subarray(start, end));
    this.#parse(UTF_8.decode(chunk.subarray(end)));
  }

  end(): void {
    this.#parser.end();
  }

  /** The scanner and n3 take turns. Of what the scanner takes, n3 sees the line breaks, so its places stay right. */
  #readLines(plain: PlainTurtleScanner, lines: Uint8Array): void {
    plain.start(lines);
    // Inside a graph or a long string, a dot is no end. Then n3 gets ever more at once.
    for (let dots = 1; !plain.done; dots *= 2) {
      let lineBreaks = '';
      if (this.#isBetweenStatements()) {
        lineBreaks = '\n'.repeat(plain.takePlainStatements());
        dots = 1;
      }
      this.#parse(lineBreaks + UTF_8.decode(plain.takeOtherLines(dots)));
    }
  }

  #isBetweenStatements(): boolean {
    return (this.#token?.type ?? '.') === '.' && this.#openBrackets.length === 0 && this.#parser.unreadLength() === 0;
  }

  #parse(chunk: string): void {
    if (chunk === '') return;
    const fault = findEncodingFault(chunk);
    const text = fault < 0 ? chunk : chunk.slice(0, fault);
    this.#window.forgetBefore(endOf(this.#token));
    this.#window.append(text);
    this.#parser.write(text);
    if (fault >= 0) this.#fail(this.#settings.encodingFault, this.#window.end);
    if (this.#parser.unreadLength() > longestUnfinishedText(this.#settings.limits))
      this.#refuseLongTerm(endOf(this.#token));
  }

  #factory(): N3Factory {
    const blankNodes = this.#blankNodes;
    return {
      namedNode: (iri) => (iri === RDF.langString ? this.#langString() : new NamedNode(iri)),
      blankNode: (label) => (label === undefined ? blankNodes.fresh() : blankNodes.labelled(label)),
      literal: (value, suffix) => literal(value, suffix === LANG_STRING_STAND_IN ? LANG_STRING : suffix),
      defaultGraph: () => this.#settings.graph ?? DEFAULT_GRAPH,
      quad: (subject, predicate, object, graph) => this.#quad(subject, predicate, object, graph),
    };
  }

  #langString(): NamedNode {
    const isDatatype = this.#token?.type === 'type' || this.#token?.type === 'typeIRI';
    if (isDatatype && this.#settings.strict) this.#fail(UNTAGGED_LANG_STRING);
    return isDatatype ? LANG_STRING_STAND_IN : LANG_STRING;
  }

  #quad(subject: Term, predicate: Term, object: Term, graph: GraphName): Quad {
    if (subject.termType === 'Literal') this.#fail('N3 allows a literal as a subject, but RDF does not');
    if (predicate.termType !== 'NamedNode') this.#fail('N3 allows any predicate, but RDF allows only an IRI');
    return new Quad(subject, predicate, object, graph);
  }

  #resolve(reference: string): string {
    const iri = resolveIri(reference, this.#baseIri);
    if (this.#settings.strict && !isAbsoluteIri(iri)) this.#fail(relativeIri(iri, 'and there is no base IRI'));
    const keyword = this.#previousToken?.type;
    if (keyword === '@base' || keyword === 'BASE') this.#baseIri = iri;
    return iri;
  }

  #noteToken(token: N3Token): void {
    // A closing bracket counts only once n3 has accepted it.
    const accepted = this.#token?.type;
    if (accepted === '[' || accepted === '(' || accepted === '{') this.#openBrackets.push(accepted);
    if (accepted === ']' || accepted === ')' || accepted === '}') this.#openBrackets.pop();
    this.#previousToken = this.#token;
    this.#token = token;
    this.#checkLimits(token);
    const problem = UNSUPPORTED_TOKENS.get(token.type) ?? this.#problemInThisSyntax(token.type);
    if (problem) this.#fail(problem);
  }

  #checkLimits(token: N3Token): void {
    const { limits } = this.#settings;
    if (token.value.length > limits.termLength) this.#refuseLongTerm(startOf(token));
    if (this.#openBrackets.length > limits.turtleNesting) {
      this.#fail(pastLimit('brackets are nested too deeply', 'turtleNesting', limits), startOf(this.#previousToken));
    }
  }

  #refuseLongTerm(point: Point): never {
    throw termTooLong(this.#settings.limits, { file: this.#settings.file, ...point });
  }

  #problemInThisSyntax(tokenType: string): string | undefined {
    switch (tokenType) {
      case '{':
      case 'GRAPH':
        if (this.#syntax === 'ttl') return 'Turtle has no graphs; is this TriG?';
        return this.#syntax === 'n3' ? N3_LOGIC : undefined;
      case 'VERSION':
      case '@version':
        return this.#settings.strict ? 'version declarations (RDF 1.2) are not supported' : undefined;
      default:
        return undefined;
    }
  }

  #explain({ message, context: { token } }: N3Error): never {
    if (token) {
      const source = this.#window.textFrom(startOf(token));
      const problem = explainUnexpectedToken(message, token, source, this.#openBrackets.at(-1));
      this.#fail(problem, token.type === 'eof' ? endOf(this.#previousToken) : startOf(token));
    }
    const start = endOf(this.#token);
    const source = this.#window.textFrom(start);
    const fault = explainBadText(source, this.#settings.strict ?? false);
    const isTooLong = message.startsWith('Token too long');
    const problem = isTooLong ? 'the term is too long for Turtle; N-Triples can hold it' : fault.message;
    this.#fail(problem, pointAfter(start, source.slice(0, fault.position)));
  }

  #fail(problem: string, point = startOf(this.#token)): never {
    throw new DataError(problem, { place: { file: this.#settings.file, ...point } });
  }
}

function startOf(token: N3Token | undefined): Point {
  return token ? { line: token.line, column: token.start + 1 } : START_OF_TEXT;
}

function endOf(token: N3Token | undefined): Point {
  return token ? { line: token.endLine ?? token.line, column: token.end + 1 } : START_OF_TEXT;
}
