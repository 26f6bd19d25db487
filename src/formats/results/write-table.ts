import stringWidth from 'string-width';
import type { Term } from '../../rdf/terms.js';
import { makeVisible } from '../characters.js';
import { IriShortener } from '../iri-shortener.js';
import { isPlainLocalName, termToPrefixedTurtle } from '../term-syntax.js';
import type { ResultsAnswer } from './answer.js';

export interface TableOptions {
  /** Namespaces by prefix, to shorten IRIs with. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

/** Rows are measured and printed this many at a time. A later page may widen a column. */
const PAGE_ROWS = 1000;

/** A wider cell is printed whole, but does not widen its column for the other rows. */
const MAX_COLUMN_WIDTH = 100;

interface Cell {
  readonly text: string;
  readonly width: number;
}

/** A table for a terminal, with terms as Turtle writes them. Only a complete answer ends with its row count. */
export async function* writeTable(answer: ResultsAnswer, { prefixes = {} }: TableOptions = {}): AsyncGenerator<string> {
  if (answer.form === 'ask') {
    yield `${answer.value}\n`;
    return;
  }
  const shortener = new IriShortener(prefixes, isPlainLocalName);
  const table = new Table(answer.variables);
  let rowCount = 0;
  for await (const { size, columns } of answer.batches) {
    for (let row = 0; row < size; row++) {
      table.add(columns.map((column) => showTerm(column[row], shortener)));
      if (++rowCount % PAGE_ROWS === 0) yield table.takePage();
    }
  }
  yield `${table.takePage()}${rowCount.toLocaleString('en')} ${rowCount === 1 ? 'row' : 'rows'}\n`;
}

class Table {
  readonly #widths: number[];
  #headings: Cell[] | undefined;
  #rows: Cell[][] = [];

  constructor(variables: readonly string[]) {
    this.#widths = variables.map(() => 0);
    this.#headings = this.#measure(variables);
  }

  add(texts: readonly string[]): void {
    this.#rows.push(this.#measure(texts));
  }

  /** The rows added since the last page; on the first page, under the headings. */
  takePage(): string {
    const rule = this.#widths.map((width) => ({ text: '─'.repeat(width), width }));
    const rows = this.#headings ? [this.#headings, rule, ...this.#rows] : this.#rows;
    this.#headings = undefined;
    this.#rows = [];
    return this.#widths.length === 0 ? '' : rows.map((cells) => this.#line(cells)).join('');
  }

  #measure(texts: readonly string[]): Cell[] {
    return texts.map((rawText, column) => {
      const text = makeVisible(rawText);
      const width = stringWidth(text);
      if (width <= MAX_COLUMN_WIDTH) this.#widths[column] = Math.max(this.#widths[column], width);
      return { text, width };
    });
  }

  #line(cells: readonly Cell[]): string {
    const padded = cells.map(({ text, width }, column) => text + ' '.repeat(Math.max(0, this.#widths[column] - width)));
    return `${padded.join('  ').trimEnd()}\n`;
  }
}

function showTerm(term: Term | undefined, shortener: IriShortener): string {
  return term ? termToPrefixedTurtle(term, shortener) : '';
}
