import { DataError } from '../../../base/errors.js';
import type { Quad } from '../../../rdf/terms.js';
import { findEncodingFault, UTF_8 } from '../../input/encodings.js';
import { allowsByteScanners, longestUnfinishedText, termTooLong } from '../../input/term-length.js';
import type { QuadReader, ReaderSettings } from '../quad-reader.js';
import { LINE_FEED } from '../scanners/ascii.js';
import { PlainLineScanner } from '../scanners/plain-line-scanner.js';
import { StatementParser } from './statement-parser.js';
import { ScanFault, TermScanner } from './term-scanner.js';

const encoder = new TextEncoder();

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
    if (sink && allowsByteScanners(settings.limits))
      this.#plainLines = new PlainLineScanner({ sink, graph, blankNodes }, syntax === 'nq');
  }

  write(chunk: string): void {
    if (this.#plainLines && findEncodingFault(chunk) < 0) this.writeUtf8(encoder.encode(chunk));
    else this.#parse(chunk);
  }

  writeUtf8(chunk: Uint8Array): void {
    const plainLines = this.#plainLines;
    const start = plainLines ? chunk.indexOf(LINE_FEED) + 1 : 0;
    if (!plainLines || start === 0) {
      this.#parse(UTF_8.decode(chunk));
      return;
    }
    // The parser gets the lines that cross the chunk's ends, and those that are not plain.
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    this.#parse(UTF_8.decode(chunk.subarray(0, start)));
    plainLines.start(chunk.subarray(start, end));
    while (!plainLines.done) {
      this.line += plainLines.takePlainLines();
      this.#readLines(UTF_8.decode(plainLines.takeOtherLine()));
    }
    this.#parse(UTF_8.decode(chunk.subarray(end)));
  }

  end(): void {
    this.#readLines(this.#unfinishedLine);
  }

  #parse(chunk: string): void {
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
    if (this.#unfinishedLine.length > longestUnfinishedText(this.#settings.limits)) this.#refuseLongTerm();
  }

  #readLines(text: string, start = 0, end = text.length): void {
    const scanner = this.#scanner;
    const hasEncodingFault = findEncodingFault(text) >= 0;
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
      if (quad && this.#scanner.position - lineStart > this.#settings.limits.termLength) this.#checkLengths(quad);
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

  #checkLengths({ subject, predicate, object, graph }: Quad): void {
    const terms = [subject, predicate, object, graph];
    if (terms.some(({ value }) => value.length > this.#settings.limits.termLength)) this.#refuseLongTerm();
  }

  #refuseLongTerm(): never {
    throw termTooLong(this.#settings.limits, { file: this.#settings.file, line: this.line });
  }

  #error(problem: string, column?: number): DataError {
    return new DataError(problem, { place: { file: this.#settings.file, line: this.line, column } });
  }
}
