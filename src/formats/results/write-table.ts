import type { Prefixes } from '../../rdf/prefixes.js';
import type { Term } from '../../rdf/terms.js';
import { makeVisible } from '../characters.js';
import { IriShortener } from '../iri-shortener.js';
import { isPlainLocalName, termToPrefixedTurtle } from '../term-syntax.js';
import type { ResultsAnswer } from './answer.js';

export interface TableOptions {
  /** Namespaces by prefix, to shorten IRIs with. */
  readonly prefixes?: Prefixes;
}

/** Rows are measured and printed this many at a time. A later page may widen a column. */
const PAGE_ROWS = 1000;

/** A wider cell is printed whole, but does not widen its column for the other rows. */
const MAX_COLUMN_WIDTH = 100;

const NOT_ASCII = /[^ -~]/;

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
      if (++rowCount % PAGE_ROWS === 0) yield await table.takePage();
    }
  }
  yield `${await table.takePage()}${rowCount.toLocaleString('en')} ${rowCount === 1 ? 'row' : 'rows'}\n`;
}

class Table {
  readonly #widths: number[];
  #isFirstPage = true;
  #rows: string[][] = [];

  constructor(variables: readonly string[]) {
    this.#widths = variables.map(() => 0);
    this.add(variables);
  }

  add(texts: readonly string[]): void {
    this.#rows.push(texts.map(makeVisible));
  }

  /** The rows added since the last page; on the first page, under the headings. */
  async takePage(): Promise<string> {
    const widthOf = await widthFunctionFor(this.#rows);
    const rows = this.#rows.map((texts) => this.#measure(texts, widthOf));
    const rule = this.#widths.map((width) => ({ text: '─'.repeat(width), width }));
    if (this.#isFirstPage) rows.splice(1, 0, rule);
    this.#isFirstPage = false;
    this.#rows = [];
    return this.#widths.length === 0 ? '' : rows.map((cells) => this.#line(cells)).join('');
  }

  #measure(texts: readonly string[], widthOf: (text: string) => number): Cell[] {
    return texts.map((text, column) => {
      const width = widthOf(text);
      if (width <= MAX_COLUMN_WIDTH) this.#widths[column] = Math.max(this.#widths[column], width);
      return { text, width };
    });
  }

  #line(cells: readonly Cell[]): string {
    const padded = cells.map(({ text, width }, column) => text + ' '.repeat(Math.max(0, this.#widths[column] - width)));
    return `${padded.join('  ').trimEnd()}\n`;
  }
}

/** string-width is slow to load, and ASCII does without it. */
async function widthFunctionFor(rows: readonly string[][]): Promise<(text: string) => number> {
  const isAscii = !rows.some((texts) => texts.some((text) => NOT_ASCII.test(text)));
  return isAscii ? (text) => text.length : (await import('string-width')).default;
}

function showTerm(term: Term | undefined, shortener: IriShortener): string {
  return term ? termToPrefixedTurtle(term, shortener) : '';
}
