import type { Term } from '../../rdf/terms.js';
import { unescapedLiteral } from '../term-syntax.js';
import type { Solutions } from './answer.js';
import { jsonMembers } from './write-json.js';

export const QLEVER_JSON_TYPE = 'application/qlever-results+json';

export interface QleverJsonOptions {
  /** The members before the rows. */
  readonly head: object;
  /** Those after them. It is called once all rows have been read. */
  readonly tail: () => object;
  /** The variables whose literals are shown as bare text. */
  readonly textVariables: ReadonlySet<string>;
}

/** Rows are arrays of strings, one row a line. */
export async function* writeQleverJson(
  { variables, batches }: Solutions,
  { head, tail, textVariables }: QleverJsonOptions,
): AsyncGenerator<string> {
  yield `{${jsonMembers({ ...head, selected: variables.map((name) => `?${name}`) })},"res":[`;
  const isBare = variables.map((name) => textVariables.has(name));
  let separator = '\n';
  for await (const { size, columns } of batches) {
    let text = '';
    for (let row = 0; row < size; row++) {
      text += separator + JSON.stringify(columns.map((column, place) => cellOf(column[row], isBare[place])));
      separator = ',\n';
    }
    yield text;
  }
  yield `\n],${jsonMembers(tail())}}\n`;
}

function cellOf(term: Term | undefined, isBare: boolean): string | null {
  if (!term) return null;
  if (term.termType !== 'Literal') return term.termType === 'NamedNode' ? `<${term.value}>` : `_:${term.value}`;
  return isBare ? term.value : unescapedLiteral(term);
}
