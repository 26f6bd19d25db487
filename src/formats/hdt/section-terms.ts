/** Turns the strings of a section into terms, or into their numbers in the table of a load. */
import { LONGEST_STRING } from '../../base/limits.js';
import { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { TermTable } from '../../rdf/term-table.js';
import type { Term } from '../../rdf/terms.js';
import { findEncodingFault, UTF_8 } from '../input/encodings.js';
import { termTooLong } from '../input/term-length.js';
import { excerpt } from '../problems.js';
import { CheckedTerms } from '../readers/checked-terms.js';
import type { ReaderSettings } from '../readers/quad-reader.js';
import { COLON, QUOTE } from '../readers/scanners/ascii.js';
import { keyBytesOf } from '../readers/scanners/plain-scanner.js';
import type { HdtInput } from './hdt-input.js';
import type { StringSection } from './string-section.js';
import { type TermContext, termOfHdtString } from './term-strings.js';

const MOST_SUFFIXES = 4096;
/** More than any term within the default limit has, and less than a string can hold. */
const MOST_DECODED_BYTES = 1.5 * LONGEST_STRING;
const [LOWER_A, LOWER_Z, LAST_ASCII] = [0x61, 0x7a, 0x7f];

export type HdtSettings = Omit<ReaderSettings, 'encodingFault'>;

/** What the sections of one file share. */
export class FileTerms {
  readonly blankNodes = new BlankNodeScope();
  /** How many bytes of strings have been put together. Front coding can make that far more than the file has. */
  spelledBytes = 0;

  constructor(
    readonly input: HdtInput,
    readonly settings: HdtSettings,
  ) {}
}

export class SectionTerms {
  readonly size: number;
  readonly #context: TermContext;
  /** The string that is being read. */
  #index = 0;
  #latest: { readonly index: number; readonly term: Term } | undefined;
  /** The number that each string has in `#table`, or 0. */
  #numbers = new Int32Array();
  #table: TermTable | undefined;
  /** What follows the texts of literals, and for each how the literal's key starts. */
  #suffixes = new TermTable();
  #marks: DataView[] = [];

  constructor(
    private readonly strings: StringSection,
    private readonly role: 'subject' | 'predicate' | 'object',
    private readonly file: FileTerms,
  ) {
    const { input, settings, blankNodes } = file;
    const checked = new CheckedTerms(
      settings,
      (problem) => {
        throw input.fault(problem, strings.placeOf(this.#index));
      },
      () => ({ file: settings.file }),
    );
    this.size = strings.size;
    this.#context = { checked, blankNodes, baseIri: settings.baseIri };
  }

  /** Strings count from 0. */
  term(index: number): Term {
    if (this.#latest?.index !== index) this.#latest = { index, term: this.#parse(this.#spell(index)) };
    return this.#latest.term;
  }

  number(index: number, table: TermTable): number {
    if (table !== this.#table) [this.#table, this.#numbers] = [table, new Int32Array(this.size)];
    if (this.#numbers[index] === 0) {
      const length = this.#spell(index);
      this.#numbers[index] = this.#plainNumber(length, table) ?? table.numberOf(this.#parse(length));
    }
    return this.#numbers[index];
  }

  #spell(index: number): number {
    this.#index = index;
    const length = this.strings.spell(index);
    this.file.spelledBytes += length;
    return length;
  }

  #parse(length: number): Term {
    const { checked } = this.#context;
    const { limits, file } = this.file.settings;
    if (length > MOST_DECODED_BYTES) throw termTooLong(limits, { file });
    const text = UTF_8.decode(this.strings.bytes.subarray(0, length));
    if (findEncodingFault(text) >= 0) checked.fail('this string is not UTF-8');
    const term = termOfHdtString(text, this.#context);
    const fits = term.termType === 'NamedNode' || this.role === 'object';
    if (fits || (term.termType === 'BlankNode' && this.role === 'subject')) return term;
    return checked.fail(`${excerpt(text)} cannot be a ${this.role}`);
  }

  /** Most strings are absolute IRIs or literals in ASCII, whose keys need no term. */
  #plainNumber(length: number, table: TermTable): number | undefined {
    const { bytes, view } = this.strings;
    const { strict, limits } = this.file.settings;
    if (strict || length === 0 || length > limits.termLength) return undefined;
    for (let offset = 0; offset < length; offset++) if (bytes[offset] > LAST_ASCII) return undefined;

    if (bytes[0] === QUOTE) {
      let end = length - 1;
      while (bytes[end] !== QUOTE) end--;
      if (end === 0 || this.role !== 'object') return undefined;
      return table.numberOfMarked(this.#markOf(end + 1, length), view, 1, end);
    }
    let schemeEnd = 0;
    while (schemeEnd < length && bytes[schemeEnd] >= LOWER_A && bytes[schemeEnd] <= LOWER_Z) schemeEnd++;
    const isAbsolute = schemeEnd > 0 && schemeEnd < length && bytes[schemeEnd] === COLON;
    return isAbsolute ? table.numberOfKey(view, 0, length) : undefined;
  }

  #markOf(start: number, end: number): DataView {
    const { bytes, view } = this.strings;
    if (this.#marks.length === MOST_SUFFIXES) [this.#suffixes, this.#marks] = [new TermTable(), []];
    const index = this.#suffixes.numberOfKey(view, start, end) - 1;
    this.#marks[index] ??= keyBytesOf(termOfHdtString(`""${UTF_8.decode(bytes.subarray(start, end))}`, this.#context));
    return this.#marks[index];
  }
}
