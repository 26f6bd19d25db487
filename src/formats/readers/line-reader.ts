import { DataError } from '../../rdf/errors.js';
import type { Quad } from '../../rdf/terms.js';
import { findEncodingFault } from '../input/encodings.js';
import { PlainLineScanner } from './plain-line-scanner.js';
import { MAX_TEXT_LENGTH, type QuadReader, type ReaderSettings } from './quad-reader.js';
import { StatementParser } from './statement-parser.js';
import { ScanFault, TermScanner } from './term-scanner.js';

/** A longer line is not worth a copy as bytes. */
const MOST_SCANNED_LENGTH = 2 ** 20;

/** N-Triples and N-Quads. */
export class LineReader implements QuadReader {
  readonly quads: Quad[] = [];
  line = 1;
  readonly #settings: ReaderSettings;
  readonly #scanner: TermScanner;
  readonly #parser: StatementParser;
  readonly #plainLines: PlainLineScanner | undefined;
  #unfinishedLine = '';

  constructor(syntax: 'nt' | 'nq', settings: ReaderSettings) {
    this.#settings = settings;
    this.#scanner = new TermScanner(settings.strict ?? false);
    this.#parser = new StatementParser(this.#scanner, syntax === 'nq', settings);
    const { sink, graph } = settings;
    const { blankNodes } = this.#parser;
    this.#plainLines = sink && new PlainLineScanner({ sink, graph, blankNodes, allowsGraphs: syntax === 'nq' });
  }

  write(chunk: string): void {
    const lineBreak = chunk.includes('\n') ? '\n' : '\r';
    const end = chunk.lastIndexOf(lineBreak) + 1;
    if (end > 0) {
      // The chunk is scanned in place: a joined or sliced string is slower to index.
      const start = chunk.indexOf(lineBreak) + 1;
      this.#readLines(this.#unfinishedLine + chunk.slice(0, start));
      this.#readLines(chunk, start, end);
      this.#unfinishedLine = '';
    }
    this.#unfinishedLine += chunk.slice(end);
    if (this.#unfinishedLine.length > MAX_TEXT_LENGTH) {
      throw this.#error(`the line is longer than ${MAX_TEXT_LENGTH.toLocaleString('en')} characters`);
    }
  }

  end(): void {
    this.#readLines(this.#unfinishedLine);
  }

  #readLines(text: string, start = 0, end = text.length): void {
    const plainLines = this.#plainLines;
    const hasEncodingFault = findEncodingFault(text) >= 0;
    if (!plainLines || hasEncodingFault || end - start > MOST_SCANNED_LENGTH) {
      this.#parseLines(text, start, end, hasEncodingFault);
      return;
    }
    plainLines.start(text.slice(start, end));
    while (!plainLines.done) {
      this.line += plainLines.takePlainLines();
      const line = plainLines.takeOtherLine();
      this.#parseLines(line, 0, line.length, false);
    }
  }

  #parseLines(text: string, start: number, end: number, hasEncodingFault: boolean): void {
    const scanner = this.#scanner;
    scanner.text = text;
    scanner.position = start;
    while (scanner.position < end) {
      this.#readLine(hasEncodingFault);
      const isCrlf = text[scanner.position] === '\r' && text[scanner.position + 1] === '\n';
      scanner.position += isCrlf ? 2 : 1;
      this.line++;
    }
  }

  #readLine(mayHaveEncodingFault: boolean): void {
    const lineStart = this.#scanner.position;
    try {
      if (mayHaveEncodingFault) this.#checkEncoding(lineStart);
      const quad = this.#parser.parseLine();
      if (quad && this.#settings.sink) this.#settings.sink.add(quad);
      else if (quad) this.quads.push(quad);
    } catch (fault) {
      if (!(fault instanceof ScanFault)) throw fault;
      const error = this.#error(fault.message, fault.position - lineStart + 1);
      if (!this.#settings.onInvalidLine) throw error;
      this.#settings.onInvalidLine(error);
      this.#scanner.takeRestOfLine();
    }
  }

  #checkEncoding(lineStart: number): void {
    const offset = findEncodingFault(this.#scanner.takeRestOfLine());
    if (offset >= 0) throw new ScanFault(this.#settings.encodingFault, lineStart + offset);
    this.#scanner.position = lineStart;
  }

  #error(problem: string, column?: number): DataError {
    return new DataError(problem, { place: { file: this.#settings.file, line: this.line, column } });
  }
}
