import { useMemo, useState } from 'preact/hooks';
import { counted, formatBytes, formatCount, formatDuration } from '../../../components/amounts.js';
import { ErrorNotice, Notice, Warnings } from '../../../components/notice.js';
import { DownloadMenu } from './download-menu.js';
import type { Outcome, Table } from './outcome.js';
import { PlanView } from './plan-view.js';
import { MOST_BYTES, MOST_ROWS } from './read-answer.js';
import { viewsOf } from './table-views.js';
import './results-view.css';

/** Fills its parent's height. */
export function ResultsView({ outcome }: { outcome: Outcome }) {
  // The order, the chosen row and the place on the map belong to one outcome.
  const key = useMemo(() => Symbol(), [outcome]);
  return <OutcomeView key={key} outcome={outcome} />;
}

function OutcomeView({ outcome }: { outcome: Outcome }) {
  const views = useMemo(() => ('rows' in outcome && outcome.rows.length > 0 ? viewsOf(outcome, outcome.text) : []), []);
  const [view, setView] = useState(views.findLast(({ suitsAnswer }) => suitsAnswer));
  const [downloadError, setDownloadError] = useState<unknown>();
  return (
    <div class="results-view">
      <div class="toolbar">
        <p role="status">
          <strong>{amountOf(outcome)}</strong> <span class="muted">{timeOf(outcome)}</span>
        </p>
        <div class="toolbar push-right">
          {views.length > 1 && (
            <div class="results-view-switch" role="group" aria-label="View">
              {views.map((choice) => (
                <button key={choice.name} type="button" aria-pressed={choice === view} onClick={() => setView(choice)}>
                  <choice.Icon />
                  {choice.name}
                </button>
              ))}
            </div>
          )}
          {outcome.kind !== 'update' && outcome.kind !== 'plan' && (
            <DownloadMenu outcome={outcome} onError={setDownloadError} />
          )}
        </div>
      </div>
      <ErrorNotice error={downloadError} />
      {'rows' in outcome && <CutNotice table={outcome} />}
      <Warnings warnings={outcome.warnings} />
      {view ? view.content : <WithoutRows outcome={outcome} />}
    </div>
  );
}

function WithoutRows({ outcome }: { outcome: Outcome }) {
  switch (outcome.kind) {
    case 'plan':
      return <PlanView explanation={outcome.explanation} />;
    case 'update':
      return <Notice tone="success">The update is committed.</Notice>;
    case 'boolean':
      return <p class="results-view-message results-view-boolean">{String(outcome.value)}</p>;
    case 'solutions':
    case 'graph':
      return outcome.cut ? null : <p class="results-view-message muted">Nothing matches this query.</p>;
  }
}

function CutNotice({ table: { cut, rows } }: { table: Table }) {
  if (!cut) return null;
  if (cut.kind === 'failure') return <Notice tone="error">This answer is incomplete: {cut.cause}</Notice>;
  const bound = rows.length === MOST_ROWS ? counted(MOST_ROWS, 'row') : formatBytes(MOST_BYTES);
  return (
    <Notice tone="warning">
      The answer goes on, but this page stops reading at {bound}. Sorting covers only the rows here; a download is not
      cut.
    </Notice>
  );
}

function amountOf(outcome: Outcome): string {
  if (!('rows' in outcome)) return { plan: 'Plan', update: 'Updated', boolean: 'Answered' }[outcome.kind];
  const noun = outcome.kind === 'graph' ? 'triple' : 'row';
  if (outcome.cut?.kind === 'bound') return `The first ${formatCount(outcome.rows.length)} ${noun}s`;
  return `${outcome.cut ? 'Broke off after ' : ''}${counted(outcome.rows.length, noun)}`;
}

function timeOf(outcome: Outcome): string {
  if (outcome.kind !== 'plan') return `in ${formatDuration(outcome.milliseconds)}`;
  const { planningMs, runningMs } = outcome.explanation;
  return `made in ${formatDuration(planningMs)}${runningMs === undefined ? '' : `, run in ${formatDuration(runningMs)}`}`;
}
