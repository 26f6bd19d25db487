/** What the compiler says of the text, and what applying it would do. */
import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-preact';
import type { Diagnostic } from '../../../model/model-error.js';
import type { ModelPlan } from '../../../repository/live-model/model-plan.js';
import { ErrorNotice } from '../../components/notice.js';
import { hasDraft } from './draft.js';
import { shownName } from './index-words.js';
import type { Check } from './use-check.js';

const FATES = [
  { fate: 'built', title: 'To be built' },
  { fate: 'dropped', title: 'To be dropped' },
  { fate: 'kept', title: 'Kept' },
] as const;

export function Findings({ check, onSelect }: { check: Check; onSelect: (diagnostic: Diagnostic) => void }) {
  const { diagnostics, plan, error, isCurrent } = check;
  return (
    <div class="model-page-findings" aria-live="polite">
      <ErrorNotice error={error} />
      {diagnostics.length > 0 && (
        <ul aria-label="Problems">
          {diagnostics.map((diagnostic, position) => (
            <li key={position}>
              <button
                type="button"
                class="quiet"
                data-severity={diagnostic.severity}
                onClick={() => onSelect(diagnostic)}
              >
                {diagnostic.severity === 'error' ? <CircleAlert /> : <TriangleAlert />}
                <span class="visually-hidden">{diagnostic.severity}</span>
                <span>{diagnostic.cause}</span>
                {diagnostic.line !== undefined && <span class="muted number push-right">line {diagnostic.line}</span>}
              </button>
            </li>
          ))}
        </ul>
      )}
      {diagnostics.length === 0 && error === undefined && (
        <p class="toolbar muted">
          {isCurrent && <CircleCheck />}
          {isCurrent ? 'No problems' : 'Checking…'}
        </p>
      )}
      {hasDraft.value && plan && <Plan plan={plan} />}
    </div>
  );
}

function Plan({ plan }: { plan: ModelPlan }) {
  return (
    <dl class="model-page-plan">
      {FATES.map(({ fate, title }) => (
        <div key={fate} data-fate={plan[fate].length > 0 ? fate : undefined}>
          <dt>{title}</dt>
          <dd>{plan[fate].map(shownName).join(', ') || 'none'}</dd>
        </div>
      ))}
    </dl>
  );
}
