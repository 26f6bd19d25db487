import { literal, type Term } from '../../../../../rdf/terms.js';
import { numericOf } from '../../../../../rdf/xsd/value.js';
import { Snippet, type SnippetFormat } from '../../../../components/snippet.js';
import { TermView } from '../../../../components/term-view.js';
import type { Column } from './columns.js';

/** No column is as wide, and laying out megabytes would stall the scrolling. */
const LONGEST_TEXT = 600;

export function Cell({ term, column, snippet }: { term?: Term; column: Column; snippet?: SnippetFormat }) {
  if (term?.termType !== 'Literal') {
    return (
      <td class={term?.termType === 'NamedNode' ? 'result-table-iri' : undefined}>
        <TermView term={term} />
      </td>
    );
  }
  const text = term.value.length > LONGEST_TEXT ? `${term.value.slice(0, LONGEST_TEXT)}…` : term.value;
  if (column.isNumeric && numericOf(term)) return <td class="number">{text}</td>;
  return (
    <td>
      {snippet ? (
        <Snippet text={text} format={snippet} />
      ) : (
        <TermView term={literal(text, term.language || term.datatype)} />
      )}
    </td>
  );
}
