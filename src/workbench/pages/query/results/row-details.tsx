import { X } from 'lucide-preact';
import type { Row } from '../../../api/sparql.js';
import { formatCount } from '../../../components/amounts.js';
import { Snippet } from '../../../components/snippet.js';
import { TermView } from '../../../components/term-view.js';
import type { SnippetFormats } from './snippet-variables.js';
import './row-details.css';

interface RowDetailsProps {
  readonly row: Row;
  readonly place: number;
  readonly variables: readonly string[];
  readonly snippets: SnippetFormats;
  readonly onClose: () => void;
}

/** Every value of a row, in full. */
export function RowDetails({ row, place, variables, snippets, onClose }: RowDetailsProps) {
  const title = `Row ${formatCount(place + 1)}`;
  return (
    <section class="row-details" aria-label={title} tabindex={0}>
      <div class="toolbar">
        <strong>{title}</strong>
        <button type="button" class="icon quiet push-right" aria-label="Close the row" onClick={onClose}>
          <X />
        </button>
      </div>
      <dl>
        {variables.map((name) => {
          const [term, format] = [row[name], snippets.get(name)];
          return (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                {term && format ? <Snippet text={term.value} format={format} /> : <TermView term={term} />}
                {!term && <span class="muted">unbound</span>}
              </dd>
            </div>
          );
        })}
      </dl>
    </section>
  );
}
