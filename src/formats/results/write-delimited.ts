/** SPARQL 1.1 Query Results CSV and TSV Formats. They leave ASK undefined: we write `true` or `false`. */
import type { Term } from '../../rdf/terms.js';
import { isNumericDatatype } from '../../rdf/xsd/value.js';
import { termToNTriples, termToTurtle } from '../term-syntax.js';
import type { ResultsAnswer } from './answer.js';
import { type Piece, writeDocument } from './write-document.js';

interface Dialect {
  readonly start?: string;
  readonly delimiter: string;
  readonly lineEnd: string;
  readonly heading: (variable: string) => string;
  readonly field: (term: Term) => string;
}

const CSV: Dialect = {
  delimiter: ',',
  lineEnd: '\r\n',
  heading: quoteIfNeeded,
  field: (term) => (term.termType === 'BlankNode' ? termToNTriples(term) : quoteIfNeeded(term.value)),
};

/** Without the byte order mark, Excel does not take the file for UTF-8. */
const SPREADSHEET: Dialect = {
  ...CSV,
  start: '\uFEFF',
  heading: textCell,
  field: (term) => (term.termType === 'BlankNode' || isPlainNumber(term) ? CSV.field(term) : textCell(term.value)),
};

const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

const TSV: Dialect = { delimiter: '\t', lineEnd: '\n', heading: (variable) => `?${variable}`, field: termToTurtle };

export function writeCsv(answer: ResultsAnswer): AsyncGenerator<Piece> {
  return writeDelimited(answer, CSV);
}

/** CSV in which no stored text becomes a formula. */
export function writeSpreadsheetCsv(answer: ResultsAnswer): AsyncGenerator<Piece> {
  return writeDelimited(answer, SPREADSHEET);
}

export function writeTsv(answer: ResultsAnswer): AsyncGenerator<Piece> {
  return writeDelimited(answer, TSV);
}

async function* writeDelimited(answer: ResultsAnswer, dialect: Dialect): AsyncGenerator<Piece> {
  const { start = '', delimiter, lineEnd, heading, field } = dialect;
  if (answer.form === 'ask') {
    yield `${start}${answer.value}${lineEnd}`;
    return;
  }
  yield* writeDocument(answer.batches, {
    head: start + answer.variables.map(heading).join(delimiter) + lineEnd,
    columns: answer.variables.map((_, column) => {
      const before = column === 0 ? '' : delimiter;
      return { first: before, later: before, unbound: before };
    }),
    term: field,
    rowEnd: lineEnd,
  });
}

function quoteIfNeeded(text: string): string {
  return /[",\r\n]/.test(text) ? quote(text) : text;
}

function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Always quoted, since a spreadsheet may also split at semicolons, tabs or spaces. */
function textCell(text: string): string {
  return quote(FORMULA_START.test(text) ? `'${text}` : text);
}

function isPlainNumber(term: Term): boolean {
  return term.termType === 'Literal' && isNumericDatatype(term.datatype.value) && PLAIN_NUMBER.test(term.value);
}
