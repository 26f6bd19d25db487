import { TermTable } from '../../../rdf/term-table.js';
import { literal, NamedNode } from '../../../rdf/terms.js';
import { RDF, XSD } from '../../../rdf/vocabulary.js';
import {
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DOT,
  HASH,
  LESS_THAN,
  LINE_FEED,
  MINUS,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  RETURN,
  SEMICOLON,
  UNDERSCORE,
} from './ascii.js';
import { CharacterClass } from './character-class.js';
import { keyBytesOf, PlainScanner, UNUSUAL } from './plain-scanner.js';

const NAME_TEXT = new CharacterClass(/[\w-]/);
const DIGITS = new CharacterClass(/\d/);
const COMMENT_TEXT = new CharacterClass(/[^\r\n]/);
const LETTER_A = 0x61;
/** In place of a byte: the lines have ended. */
const NO_BYTE = -1;
export const MOST_NESTING = 32;

const TYPE_KEY = keyBytesOf(new NamedNode(RDF.type));
const [INTEGER_MARK, DECIMAL_MARK, BOOLEAN_MARK] = [XSD.integer, XSD.decimal, XSD.boolean].map((datatype) =>
  keyBytesOf(literal('', new NamedNode(datatype))),
);

/** The usual statements of Turtle that end with a line. Directives, lists, graphs and long strings are not among them. */
export class PlainTurtleScanner extends PlainScanner {
  readonly #namespaces = new Map<string, string>();
  /** The prefixes as written, and for each how its IRIs' keys start. */
  readonly #prefixes = new TermTable();
  #namespaceKeys: (DataView | undefined)[] = [];
  /** The numbers of this statement's triples. They wait for its end, since the parser may have to read it again. */
  readonly #triples: number[] = [];
  #tripleNumbers = 0;
  #lines = 0;

  declare(prefix: string, namespace: string): void {
    if (this.#namespaces.get(prefix) === namespace) return;
    this.#namespaces.set(prefix, namespace);
    this.#namespaceKeys = [];
    this.forgetSuffixes();
  }

  /** Passes plain statements to the sink for as long as they come, and counts their lines. */
  takePlainStatements(): number {
    for (this.#lines = 0; ; this.#lines++) {
      const { position } = this;
      const lines = this.#lines;
      if (this.#takeStatement()) continue;
      this.position = position;
      return lines;
    }
  }

  /** The lines up to and including the next `count` that end in a dot, or all that are left. */
  takeOtherLines(count: number): Uint8Array {
    const { bytes, position: start } = this;
    for (let found = 0; found < count && !this.done;) {
      const lineEnd = bytes.indexOf(LINE_FEED, this.position);
      if (bytes[lineEnd - (bytes[lineEnd - 1] === RETURN ? 2 : 1)] === DOT) found++;
      this.position = lineEnd + 1;
    }
    return bytes.subarray(start, this.position);
  }

  protected override passDatatype(): boolean {
    if (this.bytes[this.position] === LESS_THAN) return super.passDatatype();
    const prefixEnd = NAME_TEXT.endOfRun(this.view, this.position);
    return this.bytes[prefixEnd] === COLON && this.#passLocalName(prefixEnd + 1);
  }

  protected override datatypeOf(written: string): string | undefined {
    if (written.startsWith('<')) return super.datatypeOf(written);
    const [prefix, localName] = written.split(':');
    const namespace = this.#namespaces.get(prefix);
    return namespace && namespace + localName;
  }

  #takeStatement(): boolean {
    this.#tripleNumbers = 0;
    const subject = this.#resource(this.#next(), 0);
    if (subject === UNUSUAL || !this.#passProperties(subject, 0)) return false;
    if (this.#next() !== DOT || !this.passStatementEnd()) return false;

    const triples = this.#triples;
    const graph = this.targetGraph();
    for (let index = 0; index < this.#tripleNumbers; index += 3) {
      this.settings.sink.addNumbered(triples[index], triples[index + 1], triples[index + 2], graph);
    }
    return true;
  }

  #passProperties(subject: number, depth: number): boolean {
    do {
      const predicate = this.#predicate();
      if (predicate === UNUSUAL) return false;
      do {
        const object = this.#object(depth);
        if (object === UNUSUAL) return false;
        this.#triples[this.#tripleNumbers++] = subject;
        this.#triples[this.#tripleNumbers++] = predicate;
        this.#triples[this.#tripleNumbers++] = object;
      } while (this.#pass(COMMA));
    } while (this.#pass(SEMICOLON) && this.#next() !== DOT && this.#next() !== CLOSE_BRACKET);
    return true;
  }

  /** Skips spaces, comments and line breaks. Gives the next byte without passing it. */
  #next(): number {
    for (; !this.done; this.position++, this.#lines++) {
      const byte = this.peek();
      if (byte !== HASH && byte !== RETURN && byte !== LINE_FEED) return byte;
      const end = byte === HASH ? COMMENT_TEXT.endOfRun(this.view, this.position) : this.position;
      const lineFeed = this.bytes[end] === RETURN ? end + 1 : end;
      if (this.bytes[lineFeed] !== LINE_FEED) return NO_BYTE;
      this.position = lineFeed;
    }
    return NO_BYTE;
  }

  #pass(byte: number): boolean {
    if (this.#next() !== byte) return false;
    this.position++;
    return true;
  }

  #predicate(): number {
    const next = this.#next();
    if (next === LESS_THAN) return this.iri();
    if (next === NO_BYTE) return UNUSUAL;
    if (next !== LETTER_A || !this.endsWord(this.position + 1)) return this.#prefixedName();
    this.position++;
    return this.settings.sink.terms.numberOfKey(TYPE_KEY, 0, TYPE_KEY.byteLength);
  }

  #object(depth: number): number {
    const next = this.#next();
    if (next === QUOTE) return this.literal();
    if (next === NO_BYTE) return UNUSUAL;
    const digitsStart = next === PLUS || next === MINUS ? this.position + 1 : this.position;
    const digitsEnd = DIGITS.endOfRun(this.view, digitsStart);
    if (digitsEnd > digitsStart) return this.#number(digitsEnd);
    const start = this.position;
    const resource = this.#resource(next, depth);
    return resource === UNUSUAL ? this.#boolean(start) : resource;
  }

  #resource(next: number, depth: number): number {
    if (next === LESS_THAN) return this.iri();
    if (next === UNDERSCORE) return this.blankNode();
    if (next === OPEN_BRACKET) return this.#describedNode(depth + 1);
    return next === NO_BYTE ? UNUSUAL : this.#prefixedName();
  }

  #describedNode(depth: number): number {
    if (depth > MOST_NESTING) return UNUSUAL;
    this.position++;
    const node = this.settings.sink.terms.numberOf(this.settings.blankNodes.fresh());
    if (this.#pass(CLOSE_BRACKET)) return node;
    return this.#passProperties(node, depth) && this.#pass(CLOSE_BRACKET) ? node : UNUSUAL;
  }

  #number(digitsEnd: number): number {
    const fractionEnd = this.bytes[digitsEnd] === DOT ? DIGITS.endOfRun(this.view, digitsEnd + 1) : digitsEnd;
    if (fractionEnd > digitsEnd + 1) return this.#word(DECIMAL_MARK, this.position, fractionEnd);
    return this.#word(INTEGER_MARK, this.position, digitsEnd);
  }

  #boolean(start: number): number {
    const end = NAME_TEXT.endOfRun(this.view, start);
    const word = this.textBetween(start, end);
    return word === 'true' || word === 'false' ? this.#word(BOOLEAN_MARK, start, end) : UNUSUAL;
  }

  #word(mark: DataView, start: number, end: number): number {
    this.position = end;
    return this.endsWord(end) ? this.settings.sink.terms.numberOfMarked(mark, this.view, start, end) : UNUSUAL;
  }

  #prefixedName(): number {
    const start = this.position;
    const prefixEnd = NAME_TEXT.endOfRun(this.view, start);
    if (this.bytes[prefixEnd] !== COLON || !this.#passLocalName(prefixEnd + 1)) return UNUSUAL;
    const index = this.#prefixes.numberOfKey(this.view, start, prefixEnd);
    const namespace = (this.#namespaceKeys[index] ??= this.#namespaceKeyOf(this.textBetween(start, prefixEnd)));
    if (!namespace) return UNUSUAL;
    return this.settings.sink.terms.numberOfMarked(namespace, this.view, prefixEnd + 1, this.position);
  }

  #namespaceKeyOf(prefix: string): DataView | undefined {
    const namespace = this.#namespaces.get(prefix);
    return namespace ? keyBytesOf(new NamedNode(namespace)) : undefined;
  }

  #passLocalName(start: number): boolean {
    this.position = NAME_TEXT.endOfRun(this.view, start);
    return this.bytes[start] !== MINUS && this.endsWord(this.position);
  }
}
