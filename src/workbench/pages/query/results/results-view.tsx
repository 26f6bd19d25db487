import { Notice, Warnings } from '../../../components/notice.js';
import { TermView } from '../../../components/term-view.js';
import type { Outcome } from './outcome.js';

export function ResultsView({ outcome }: { outcome: Outcome }) {
  return (
    <div class="stack" style={{ height: '100%', overflow: 'auto' }}>
      <Warnings warnings={outcome.warnings} />
      {outcome.kind === 'update' && <Notice tone="success">The update is done.</Notice>}
      {outcome.kind === 'boolean' && <p>{String(outcome.value)}</p>}
      {outcome.kind === 'plan' && <pre>{JSON.stringify(outcome.explanation, null, 2)}</pre>}
      {'rows' in outcome && (
        <table>
          {outcome.rows.map((row, place) => (
            <tr key={place}>
              {outcome.variables.map((name) => (
                <td key={name}>
                  <TermView term={row[name]} />
                </td>
              ))}
            </tr>
          ))}
        </table>
      )}
    </div>
  );
}
