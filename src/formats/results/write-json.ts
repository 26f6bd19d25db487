import type { Literal, Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { ResultsAnswer, SolutionBatch } from './answer.js';
import { writeDocument } from './write-document.js';

/** SPARQL 1.1 Query Results JSON Format, one solution a line. */
export async function* writeJson(answer: ResultsAnswer): AsyncGenerator<string> {
  if (answer.form === 'ask') {
    yield `{"head":{},"boolean":${answer.value}}\n`;
    return;
  }
  const writers = answer.variables.map((variable) => new BindingWriter(variable));
  yield* writeDocument(answer.batches, {
    head: `{"head":{"vars":${JSON.stringify(answer.variables)}},"results":{"bindings":[\n`,
    row: (columns, row) => solution(writers, columns, row),
    rowSeparator: ',\n',
    tail: '\n]}}\n',
  });
}

function solution(writers: readonly BindingWriter[], columns: SolutionBatch['columns'], row: number): string {
  let text = '';
  for (let column = 0; column < writers.length; column++) {
    const term = columns[column][row];
    if (term !== undefined) text += (text ? ',' : '{') + writers[column].write(term);
  }
  return text ? `${text}}` : '{}';
}

/** Writes one variable's bindings from as few pieces as it can: joining them is most of the cost. */
class BindingWriter {
  readonly #openings: Readonly<Record<Term['termType'], string>>;
  #lastTerm: Term | undefined;
  #lastText = '';
  #lastDatatype = XSD.string;
  #datatypeClosing = '"}';

  constructor(variable: string) {
    const opening = (type: string) => `${JSON.stringify(variable)}:{"type":"${type}","value":"`;
    this.#openings = { NamedNode: opening('uri'), BlankNode: opening('bnode'), Literal: opening('literal') };
  }

  write(term: Term): string {
    if (term !== this.#lastTerm) {
      const closing = term.termType === 'Literal' ? this.#literalClosing(term) : '"}';
      this.#lastText = this.#openings[term.termType] + escape(term.value) + closing;
      this.#lastTerm = term;
    }
    return this.#lastText;
  }

  #literalClosing({ language, datatype: { value: datatype } }: Literal): string {
    if (language) return `","xml:lang":"${escape(language)}"}`;
    if (datatype !== this.#lastDatatype) {
      this.#datatypeClosing = datatype === XSD.string ? '"}' : `","datatype":"${escape(datatype)}"}`;
      this.#lastDatatype = datatype;
    }
    return this.#datatypeClosing;
  }
}

// eslint-disable-next-line no-control-regex -- JSON escapes control characters
const MAY_NEED_ESCAPE = /[\x00-\x1F"\\\uD800-\uDFFF]/;

function escape(text: string): string {
  return MAY_NEED_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}
