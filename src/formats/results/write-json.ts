import type { Literal, Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { ResultsAnswer } from './answer.js';
import { type Piece, writeDocument } from './write-document.js';

export interface JsonOptions {
  /** Further members of the document. It is called once all rows have been read. */
  readonly tail?: () => object;
}

/** SPARQL 1.1 Query Results JSON Format, one solution a line. */
export async function* writeJson(answer: ResultsAnswer, { tail }: JsonOptions = {}): AsyncGenerator<Piece> {
  if (answer.form === 'ask') {
    yield `${JSON.stringify({ head: {}, boolean: answer.value, ...tail?.() })}\n`;
    return;
  }
  const openings = answer.variables.map((variable) => `${JSON.stringify(variable)}:{"type":"`);
  yield* writeDocument(answer.batches, {
    head: `{"head":{"vars":${JSON.stringify(answer.variables)}},"results":{"bindings":[\n`,
    rowStart: '{',
    columns: openings.map((opening) => ({ first: opening, later: `,${opening}`, unbound: '' })),
    term: typeAndValue,
    rowEnd: '}',
    rowSeparator: ',\n',
    tail: tail ? '\n]},' : '\n]}}\n',
  });
  if (tail) yield `${jsonMembers(tail())}}\n`;
}

/** An object without its braces. */
export function jsonMembers(members: object): string {
  return JSON.stringify(members).slice(1, -1);
}

export function termToJson(term: Term): string {
  return `{"type":"${typeAndValue(term)}`;
}

/** A term's object, from within the quotes of its type. */
function typeAndValue(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return `uri","value":"${escape(term.value)}"}`;
    case 'BlankNode':
      return `bnode","value":"${escape(term.value)}"}`;
    case 'Literal':
      return `literal","value":"${escape(term.value)}${literalClosing(term)}`;
  }
}

function literalClosing({ language, datatype: { value: datatype } }: Literal): string {
  if (language) return `","xml:lang":"${escape(language)}"}`;
  return datatype === XSD.string ? '"}' : `","datatype":"${escape(datatype)}"}`;
}

// eslint-disable-next-line no-control-regex -- JSON escapes control characters
const MAY_NEED_ESCAPE = /[\x00-\x1F"\\\uD800-\uDFFF]/;

function escape(text: string): string {
  return MAY_NEED_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}
