import type { BlankNodeScope } from '../../../rdf/blank-node-scope.js';
import { termKey } from '../../../rdf/term-key.js';
import { TermTable } from '../../../rdf/term-table.js';
import { literal, NamedNode, type Term } from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import { isLanguageTag } from '../../names.js';
import type { QuadSink } from '../quad-reader.js';
import * as ascii from './ascii.js';
import { CharacterClass } from './character-class.js';

// Constants of this module are folded into the loops, and imported ones are not.
const { TAB, LINE_FEED, RETURN, SPACE, QUOTE, COLON, LESS_THAN, GREATER_THAN, AT, BACKSLASH, CARET, UNDERSCORE } =
  ascii;

const IRI_TEXT = new CharacterClass(/[^\0- <>"{}|^`\\]/);
const STRING_TEXT = new CharacterClass(/[^"\\\r\n]/);
const SCHEME_TEXT = new CharacterClass(/[a-z]/);
const LABEL_TEXT = new CharacterClass(/\w/);
const TAG_TEXT = new CharacterClass(/[A-Za-z\d-]/);
const SPACES = new Set([SPACE, TAB, LINE_FEED, RETURN]);
const PUNCTUATION = new Set([ascii.COMMA, ascii.SEMICOLON, ascii.CLOSE_BRACKET]);

/** The usual escapes of one letter, and the byte that each stands for. */
const ESCAPES = new Map(
  Object.entries({ t: TAB, n: LINE_FEED, r: RETURN, '"': QUOTE, '\\': BACKSLASH }).map(([letter, byte]) => [
    letter.charCodeAt(0),
    byte,
  ]),
);

/** Room after the last line feed, so that loops may read a word at a time. */
const PADDING = 8;
const MOST_SUFFIXES = 4096;
const DEFAULT_GRAPH_NUMBER = 0;
/** In place of a term's number: it is not written in the plain way. */
export const UNUSUAL = -1;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export interface PlainSettings {
  readonly sink: QuadSink;
  /** Receives the triples that name no graph. */
  readonly graph: NamedNode | undefined;
  readonly blankNodes: BlankNodeScope;
}

/**
 * Takes statements that are written in the usual way from UTF-8 to term numbers, with no string or object for most
 * terms. It knows no errors: whatever it is not sure of, it leaves to a parser. This part reads the terms of N-Triples.
 */
export abstract class PlainScanner {
  protected bytes = new Uint8Array(0);
  protected view = new DataView(this.bytes.buffer);
  protected position = 0;
  protected end = 0;
  /** Where a string with escapes is spelled out. */
  #unescaped = new DataView(new ArrayBuffer(0));
  /** The language tags and datatypes as written, and for each how a literal's key starts. */
  #suffixes = new TermTable();
  #marks: (DataView | undefined)[] = [];
  #targetGraph = UNUSUAL;

  constructor(protected readonly settings: PlainSettings) {}

  get done(): boolean {
    return this.position >= this.end;
  }

  /** Takes whole lines, the last one with its line feed. The sink may have been emptied since the last call. */
  start(lines: Uint8Array): void {
    if (lines.length + PADDING > this.bytes.length) {
      this.bytes = new Uint8Array(2 * lines.length + PADDING);
      this.view = new DataView(this.bytes.buffer);
      this.#unescaped = new DataView(new ArrayBuffer(this.bytes.length));
    }
    this.bytes.set(lines);
    this.position = 0;
    this.end = lines.length;
    this.#targetGraph = UNUSUAL;
  }

  /** Skips spaces and tabs. Gives the next byte without passing it. */
  protected peek(): number {
    let byte = this.bytes[this.position];
    while (byte === SPACE || byte === TAB) byte = this.bytes[++this.position];
    return byte;
  }

  /** Passes a dot and the end of its line. */
  protected passStatementEnd(): boolean {
    if (this.bytes[this.position++] !== ascii.DOT) return false;
    if (this.peek() === RETURN) this.position++;
    return this.bytes[this.position++] === LINE_FEED;
  }

  /** Whether a name or a number that reaches here has surely ended. */
  protected endsWord(position: number): boolean {
    const byte = this.bytes[position];
    if (byte === SPACE) return true;
    return SPACES.has(byte === ascii.DOT ? this.bytes[position + 1] : byte) || PUNCTUATION.has(byte);
  }

  /** The graph of the triples that name none. */
  protected targetGraph(): number {
    const { sink, graph } = this.settings;
    if (!graph) return DEFAULT_GRAPH_NUMBER;
    if (this.#targetGraph === UNUSUAL) this.#targetGraph = sink.terms.numberOf(graph);
    return this.#targetGraph;
  }

  /** An absolute IRI is its own key. */
  protected iri(): number {
    const start = this.position + 1;
    return this.#passIri() ? this.settings.sink.terms.numberOfKey(this.view, start, this.position - 1) : UNUSUAL;
  }

  protected blankNode(): number {
    if (this.bytes[this.position + 1] !== COLON) return UNUSUAL;
    const start = this.position + 2;
    const end = LABEL_TEXT.endOfRun(this.view, start);
    if (end === start || !this.endsWord(end)) return UNUSUAL;
    this.position = end;
    return this.settings.sink.terms.numberOf(this.settings.blankNodes.labelled(this.textBetween(start, end)));
  }

  protected literal(): number {
    const start = this.position + 1;
    this.position = STRING_TEXT.endOfRun(this.view, start);
    const hasEscapes = this.bytes[this.position] === BACKSLASH;
    const length = hasEscapes ? this.#unescapeFrom(start) : this.position - start;
    if (this.bytes[this.position++] !== QUOTE) return UNUSUAL;
    const mark = this.#mark();
    if (!mark) return UNUSUAL;
    const { terms } = this.settings.sink;
    if (hasEscapes) return terms.numberOfMarked(mark, this.#unescaped, 0, length);
    return terms.numberOfMarked(mark, this.view, start, start + length);
  }

  protected passDatatype(): boolean {
    return this.bytes[this.position] === LESS_THAN && this.#passIri();
  }

  /** The IRI of what `passDatatype` has passed. */
  protected datatypeOf(written: string): string | undefined {
    return written.slice(1, -1);
  }

  protected forgetSuffixes(): void {
    if (this.#marks.length === 0) return;
    this.#suffixes = new TermTable();
    this.#marks = [];
  }

  protected textBetween(start: number, end: number): string {
    return decoder.decode(this.bytes.subarray(start, end));
  }

  #passIri(): boolean {
    const start = this.position + 1;
    const schemeEnd = SCHEME_TEXT.endOfRun(this.view, start);
    if (schemeEnd === start || this.bytes[schemeEnd] !== COLON) return false;
    const end = IRI_TEXT.endOfRun(this.view, schemeEnd);
    this.position = end + 1;
    return this.bytes[end] === GREATER_THAN;
  }

  /** Goes on to the string's end or to what it does not know, and gives the length spelled out. */
  #unescapeFrom(start: number): number {
    const { bytes } = this;
    let length = 0;
    for (let position = start; ; position += 2) {
      this.position = STRING_TEXT.endOfRun(this.view, position);
      while (position < this.position) this.#unescaped.setUint8(length++, bytes[position++]);
      const escaped = bytes[position] === BACKSLASH ? ESCAPES.get(bytes[position + 1]) : undefined;
      if (escaped === undefined) return length;
      this.#unescaped.setUint8(length++, escaped);
    }
  }

  /** Reads what follows a string, and gives how the literal's key starts. */
  #mark(): DataView | undefined {
    const start = this.position;
    const next = this.bytes[start];
    if (next === AT) {
      this.position = TAG_TEXT.endOfRun(this.view, start + 1);
      if (this.bytes[this.position] === UNDERSCORE) return undefined;
    } else if (next === CARET) {
      this.position += 2;
      if (this.bytes[start + 1] !== CARET || !this.passDatatype()) return undefined;
    }
    if (this.#marks.length === MOST_SUFFIXES) this.forgetSuffixes();
    const index = this.#suffixes.numberOfKey(this.view, start, this.position) - 1;
    if (index === this.#marks.length) this.#marks.push(this.#markOf(this.textBetween(start, this.position)));
    return this.#marks[index];
  }

  /** The suffix is empty, `@tag` or `^^datatype`. */
  #markOf(suffix: string): DataView | undefined {
    if (!suffix.startsWith('^')) {
      const tag = suffix.slice(1);
      return suffix === '' || isLanguageTag(tag) ? keyBytesOf(literal('', tag)) : undefined;
    }
    const datatype = this.datatypeOf(suffix.slice(2));
    return datatype && datatype !== RDF.langString ? keyBytesOf(literal('', new NamedNode(datatype))) : undefined;
  }
}

/** The key of an empty literal, or of a namespace, is how the keys of all that are like it start. */
export function keyBytesOf(term: Term): DataView {
  const key = encoder.encode(termKey(term));
  return new DataView(key.buffer, key.byteOffset, key.length);
}
