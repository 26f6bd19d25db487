import { QueryError } from '../../base/errors.js';
import type { Literal, Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { codePointName } from '../characters.js';
import { escapeXml } from '../xml/escape-xml.js';
import type { ResultsAnswer } from './answer.js';
import { type Piece, writeDocument } from './write-document.js';

const OPENING = '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';

/** SPARQL Query Results XML Format. Fails on a character that XML 1.0 cannot hold, rather than alter a value. */
export async function* writeXml(answer: ResultsAnswer): AsyncGenerator<Piece> {
  if (answer.form === 'ask') {
    yield `${OPENING}<head/>\n<boolean>${answer.value}</boolean>\n</sparql>\n`;
    return;
  }
  const names = answer.variables.map(escape);
  const variables = names.map((name) => `<variable name="${name}"/>`);
  yield* writeDocument(answer.batches, {
    head: `${OPENING}<head>${variables.join('')}</head>\n<results>\n`,
    rowStart: '<result>',
    columns: names.map((name) => `<binding name="${name}">`).map((tag) => ({ first: tag, later: tag, unbound: '' })),
    term: restOfBinding,
    rowEnd: '</result>\n',
    tail: '</results>\n</sparql>\n',
  });
}

function restOfBinding(term: Term): string {
  return `${element(term)}</binding>`;
}

function element(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return `<uri>${escape(term.value)}</uri>`;
    case 'BlankNode':
      return `<bnode>${escape(term.value)}</bnode>`;
    case 'Literal':
      return `<literal${literalAttribute(term)}>${escape(term.value)}</literal>`;
  }
}

function literalAttribute({ language, datatype }: Literal): string {
  if (language) return ` xml:lang="${escape(language)}"`;
  return datatype.value === XSD.string ? '' : ` datatype="${escape(datatype.value)}"`;
}

function escape(text: string): string {
  return escapeXml(text, (character) => {
    return new QueryError(`a result holds ${codePointName(character)}, which XML cannot carry; ask for JSON or TSV`);
  });
}
