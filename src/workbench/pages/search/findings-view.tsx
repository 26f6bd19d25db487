import { termToNTriples } from '../../../formats/term-syntax.js';
import { counted } from '../../components/amounts.js';
import { Warnings } from '../../components/notice.js';
import { EntryView } from './entry-view.js';
import type { Findings } from './find-entries.js';

interface Props {
  readonly findings: Findings;
  /** A newer answer is on its way. */
  readonly isStale: boolean;
  readonly onMore: () => void;
}

export function FindingsView({ findings, isStale, onMore }: Props) {
  const { entries, labels, total, warnings } = findings;
  return (
    <section class="search-page-findings stack" aria-label="Results" aria-busy={isStale}>
      <Warnings warnings={warnings} />
      <p class={total > 0 ? 'muted' : 'search-page-hint'} role="status">
        {summaryOf(findings)}
      </p>
      {total > 0 && (
        <ol class="card">
          {entries.map((entry) => (
            <EntryView key={termToNTriples(entry.resource)} entry={entry} labels={labels} />
          ))}
        </ol>
      )}
      {entries.length < total && <button onClick={onMore}>More results</button>}
    </section>
  );
}

function summaryOf({ total, isCut }: Findings): string {
  if (total === 0) return 'Nothing found. Check the spelling and the accents, or try fewer words.';
  return isCut ? `The best ${counted(total, 'result')}. Type more to narrow them down.` : counted(total, 'result');
}
