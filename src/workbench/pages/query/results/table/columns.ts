import type { Term } from '../../../../../rdf/terms.js';
import { XSD } from '../../../../../rdf/vocabulary.js';
import { numericOf } from '../../../../../rdf/xsd/value.js';
import { prefixedName } from '../../../../api/store-facts.js';
import type { Table } from '../outcome.js';

const SAMPLED_ROWS = 200;
/** In characters. */
const WIDEST = 70;
const WIDEST_WHEN_CRAMPED = 26;
const PADDING = 5;
const ROOM_TO_SPARE = 12;

export interface Column {
  readonly name: string;
  readonly isNumeric: boolean;
  /** For `grid-template-columns`. */
  readonly track: string;
}

/** Widths follow a sample of the rows, so that they stay as they are while the user scrolls. */
export function columnsOf({ variables, rows }: Table): Column[] {
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  const sample = rows.filter((_, place) => place % stride === 0);
  return variables.map((name) => {
    const terms = sample.flatMap((row) => row[name] ?? []);
    const isNumeric = terms.length > 0 && terms.every(numericOf);
    const lengths = terms.map((term) => (isNumeric ? term.value.length : shownLength(term)));
    const width = Math.min(Math.max(name.length + 2, ...lengths), WIDEST) + PADDING;
    const track = isNumeric
      ? `${width}ch`
      : `minmax(${Math.min(width, WIDEST_WHEN_CRAMPED)}ch, ${width + ROOM_TO_SPARE}ch)`;
    return { name, isNumeric, track };
  });
}

function shownLength(term: Term): number {
  if (term.termType !== 'Literal') return (prefixedName(term.value) ?? term.value).length;
  if (term.language || term.datatype.value === XSD.string) return term.value.length + term.language.length;
  return term.value.length + shownLength(term.datatype);
}
