/** SPARQL 1.1 Query Results CSV and TSV Formats. They leave ASK undefined: we write `true` or `false`. */
import type { Term } from '../../rdf/terms.js';
import { termToNTriples, termToTurtle } from '../term-syntax.js';
import type { ResultsAnswer } from './answer.js';
import { type Piece, writeDocument } from './write-document.js';

interface Dialect {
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

const TSV: Dialect = { delimiter: '\t', lineEnd: '\n', heading: (variable) => `?${variable}`, field: termToTurtle };

export function writeCsv(answer: ResultsAnswer): AsyncGenerator<Piece> {
  return writeDelimited(answer, CSV);
}

export function writeTsv(answer: ResultsAnswer): AsyncGenerator<Piece> {
  return writeDelimited(answer, TSV);
}

async function* writeDelimited(answer: ResultsAnswer, dialect: Dialect): AsyncGenerator<Piece> {
  const { delimiter, lineEnd, heading, field } = dialect;
  if (answer.form === 'ask') {
    yield `${answer.value}${lineEnd}`;
    return;
  }
  yield* writeDocument(answer.batches, {
    head: answer.variables.map(heading).join(delimiter) + lineEnd,
    columns: answer.variables.map((_, column) => {
      const before = column === 0 ? '' : delimiter;
      return { first: before, later: before, unbound: before };
    }),
    term: field,
    rowEnd: lineEnd,
  });
}

function quoteIfNeeded(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
