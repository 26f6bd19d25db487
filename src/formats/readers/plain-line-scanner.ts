import type { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { termKey } from '../../rdf/term-key.js';
import { TermTable } from '../../rdf/term-table.js';
import { literal, NamedNode } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { CharacterClass } from './character-class.js';
import type { QuadSink } from './quad-reader.js';

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, DOT, COLON, OPEN, CLOSE, AT, BACKSLASH, CARET, UNDERSCORE] = Array.from(
  '\t\n\r ".:<>@\\^_',
  (character) => character.charCodeAt(0),
);

const IRI_TEXT = new CharacterClass(/[^\0- <>"{}|^`\\]/);
const STRING_TEXT = new CharacterClass(/[^"\\\r\n]/);
const SCHEME_TEXT = new CharacterClass(/[a-z]/);
const LABEL_TEXT = new CharacterClass(/\w/);
const TAG_TEXT = new CharacterClass(/[A-Za-z\d-]/);
const LANGUAGE_TAG = /^[A-Za-z]+(?:-[A-Za-z0-9]+){0,99}$/;

/** The escapes of one letter, and the byte that each stands for. */
const ESCAPES = new Map(
  Object.entries({ t: TAB, n: LINE_FEED, r: RETURN, '"': QUOTE, '\\': BACKSLASH }).map(([letter, byte]) => [
    letter.charCodeAt(0),
    byte,
  ]),
);

/** Room after the last line feed, so that loops may read a word at a time. */
const PADDING = 8;
/** A power of two. */
const PREDICATE_SLOTS = 256;
const MOST_SUFFIXES = 4096;
/** In place of a term's number: it is not written in the plain way. */
const UNUSUAL = -1;
const DEFAULT_GRAPH_NUMBER = 0;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export interface PlainLineSettings {
  readonly sink: QuadSink;
  readonly allowsGraphs: boolean;
  /** Receives the triples that name no graph. */
  readonly graph: NamedNode | undefined;
  readonly blankNodes: BlankNodeScope;
}

/**
 * Takes the usual lines of N-Triples and N-Quads from bytes to term numbers, with no string or object for a term.
 * It knows no errors: whatever it is not sure of, it leaves to the parser.
 */
export class PlainLineScanner {
  #bytes = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);
  #position = 0;
  #end = 0;
  /** Where a string with escapes is spelled out. */
  #unescaped = new DataView(new ArrayBuffer(0));
  /** The language tags and datatypes as written, and for each how a literal's key starts. */
  #suffixes = new TermTable();
  #marks: (DataView | undefined)[] = [];
  /** The latest subject that is an IRI. */
  #lastSubject = UNUSUAL;
  #lastPredicate = 0;
  /** What followed a predicate last time. Most files describe one thing after another in the same way. */
  readonly #nextPredicates = new Int32Array(PREDICATE_SLOTS);
  #targetGraph = UNUSUAL;

  constructor(private readonly settings: PlainLineSettings) {}

  get done(): boolean {
    return this.#position >= this.#end;
  }

  /** Takes whole lines, the last one with its line feed. */
  start(lines: Uint8Array): void {
    if (lines.length + PADDING > this.#bytes.length) {
      this.#bytes = new Uint8Array(2 * lines.length + PADDING);
      this.#view = new DataView(this.#bytes.buffer);
      this.#unescaped = new DataView(new ArrayBuffer(this.#bytes.length));
    }
    this.#bytes.set(lines);
    this.#position = 0;
    this.#end = lines.length;
    // The sink may have been emptied since the last lines.
    this.#lastSubject = this.#targetGraph = UNUSUAL;
    this.#nextPredicates.fill(UNUSUAL);
  }

  /** Passes plain lines to the sink for as long as they come, and counts them. */
  takePlainLines(): number {
    let count = 0;
    for (; !this.done; count++) {
      const lineStart = this.#position;
      if (this.#takeStatement()) continue;
      this.#position = lineStart;
      break;
    }
    return count;
  }

  /** The bytes up to and including the next line feed, or none at the end. */
  takeOtherLine(): Uint8Array {
    const start = this.#position;
    if (!this.done) this.#position = this.#bytes.indexOf(LINE_FEED, start) + 1;
    return this.#bytes.subarray(start, this.#position);
  }

  #takeStatement(): boolean {
    const subject = this.#subject();
    if (subject === UNUSUAL) return false;
    const predicate = this.#predicate();
    if (predicate === UNUSUAL) return false;
    const object = this.#peek() === QUOTE ? this.#literal() : this.#resource();
    if (object === UNUSUAL) return false;
    const graph = this.#graph();
    if (graph === UNUSUAL || this.#peek() !== DOT) return false;

    this.#position++;
    if (this.#peek() === RETURN) this.#position++;
    if (this.#bytes[this.#position++] !== LINE_FEED) return false;
    this.settings.sink.addNumbered(subject, predicate, object, graph);
    return true;
  }

  /** Skips spaces and tabs. Gives the next byte without passing it. */
  #peek(): number {
    let byte = this.#bytes[this.#position];
    while (byte === SPACE || byte === TAB) byte = this.#bytes[++this.#position];
    return byte;
  }

  #subject(): number {
    if (this.#peek() !== OPEN) return this.#resource();
    return (this.#lastSubject = this.#likelyIri(this.#lastSubject));
  }

  #predicate(): number {
    if (this.#peek() !== OPEN) return UNUSUAL;
    const slot = this.#lastPredicate & (PREDICATE_SLOTS - 1);
    this.#lastPredicate = this.#nextPredicates[slot] = this.#likelyIri(this.#nextPredicates[slot]);
    return this.#lastPredicate;
  }

  /** If the guess, which `#iri` gave earlier, is right, one comparison takes the place of checking and hashing. */
  #likelyIri(guess: number): number {
    if (guess === UNUSUAL) return this.#iri();
    const { terms } = this.settings.sink;
    const start = this.#position + 1;
    const end = start + terms.keyLength(guess);
    if (end >= this.#end || this.#bytes[end] !== CLOSE || !terms.hasKey(guess, this.#view, start, end))
      return this.#iri();
    this.#position = end + 1;
    return guess;
  }

  #graph(): number {
    const { sink, allowsGraphs, graph } = this.settings;
    if (this.#peek() !== DOT) return allowsGraphs ? this.#resource() : UNUSUAL;
    if (!graph) return DEFAULT_GRAPH_NUMBER;
    if (this.#targetGraph === UNUSUAL) this.#targetGraph = sink.terms.numberOf(graph);
    return this.#targetGraph;
  }

  #resource(): number {
    const next = this.#bytes[this.#position];
    if (next === OPEN) return this.#iri();
    return next === UNDERSCORE ? this.#blankNode() : UNUSUAL;
  }

  /** An absolute IRI is its own key. */
  #iri(): number {
    const start = this.#position + 1;
    return this.#passIri() ? this.settings.sink.terms.numberOfKey(this.#view, start, this.#position - 1) : UNUSUAL;
  }

  #passIri(): boolean {
    const start = this.#position + 1;
    const schemeEnd = SCHEME_TEXT.endOfRun(this.#view, start);
    if (schemeEnd === start || this.#bytes[schemeEnd] !== COLON) return false;
    const end = IRI_TEXT.endOfRun(this.#view, schemeEnd);
    this.#position = end + 1;
    return this.#bytes[end] === CLOSE;
  }

  #blankNode(): number {
    if (this.#bytes[this.#position + 1] !== COLON) return UNUSUAL;
    const start = this.#position + 2;
    const end = LABEL_TEXT.endOfRun(this.#view, start);
    if (end === start || (this.#bytes[end] !== SPACE && this.#bytes[end] !== TAB)) return UNUSUAL;
    this.#position = end;
    return this.settings.sink.terms.numberOf(this.settings.blankNodes.labelled(this.#textBetween(start, end)));
  }

  #literal(): number {
    const start = this.#position + 1;
    this.#position = STRING_TEXT.endOfRun(this.#view, start);
    const hasEscapes = this.#bytes[this.#position] === BACKSLASH;
    const length = hasEscapes ? this.#unescapeFrom(start) : this.#position - start;
    if (this.#bytes[this.#position++] !== QUOTE) return UNUSUAL;
    const mark = this.#mark();
    if (!mark) return UNUSUAL;
    const { terms } = this.settings.sink;
    if (hasEscapes) return terms.numberOfMarked(mark, this.#unescaped, 0, length);
    return terms.numberOfMarked(mark, this.#view, start, start + length);
  }

  /** Goes on to the string's end or to what it does not know, and gives the length spelled out. */
  #unescapeFrom(start: number): number {
    const bytes = this.#bytes;
    let length = 0;
    for (let position = start; ; position += 2) {
      this.#position = STRING_TEXT.endOfRun(this.#view, position);
      while (position < this.#position) this.#unescaped.setUint8(length++, bytes[position++]);
      const escaped = bytes[position] === BACKSLASH ? ESCAPES.get(bytes[position + 1]) : undefined;
      if (escaped === undefined) return length;
      this.#unescaped.setUint8(length++, escaped);
    }
  }

  /** Reads what follows a string, and gives how the literal's key starts. */
  #mark(): DataView | undefined {
    const start = this.#position;
    const next = this.#bytes[start];
    if (next === AT) {
      this.#position = TAG_TEXT.endOfRun(this.#view, start + 1);
      if (this.#bytes[this.#position] === UNDERSCORE) return undefined;
    } else if (next === CARET) {
      this.#position += 2;
      if (this.#bytes[start + 1] !== CARET || this.#bytes[start + 2] !== OPEN || !this.#passIri()) return undefined;
    }
    if (this.#marks.length === MOST_SUFFIXES) {
      this.#suffixes = new TermTable();
      this.#marks = [];
    }
    const index = this.#suffixes.numberOfKey(this.#view, start, this.#position) - 1;
    if (index === this.#marks.length) this.#marks.push(markOf(this.#textBetween(start, this.#position)));
    return this.#marks[index];
  }

  #textBetween(start: number, end: number): string {
    return decoder.decode(this.#bytes.subarray(start, end));
  }
}

/** The key of an empty literal with this suffix: nothing, `@tag` or `^^<datatype>`. */
function markOf(suffix: string): DataView | undefined {
  const isTyped = suffix.startsWith('^');
  const name = isTyped ? suffix.slice(3, -1) : suffix.slice(1);
  if (isTyped ? name === RDF.langString : suffix !== '' && !LANGUAGE_TAG.test(name)) return undefined;
  const key = encoder.encode(termKey(literal('', isTyped ? new NamedNode(name) : name)));
  return new DataView(key.buffer, key.byteOffset, key.length);
}
