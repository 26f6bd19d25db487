import { useEffect, useState } from 'preact/hooks';
import { isUpdate } from '../../../formats/sparql-text/is-update.js';
import { ErrorNotice, Notice } from '../../components/notice.js';
import { ResultsView } from './results/results-view.js';
import type { Run } from './state/runs.js';
import './run-view.css';

export function NotRunYet({ text }: { text: string }) {
  const hint = isUpdate(text) ? 'An update runs only when you press Run update.' : 'Run the query to see its answer.';
  return <p class="run-view-waiting">{hint}</p>;
}

export function RunView({ run, onShowMark }: { run: Run; onShowMark?: () => void }) {
  switch (run.state) {
    case 'running':
      return <Running since={run.started} />;
    case 'answered':
      return <ResultsView outcome={run.outcome} />;
    case 'cancelled':
      if (!run.writes) return <Notice>Cancelled.</Notice>;
      return (
        <Notice tone="warning">Cancelled. The update has changed nothing, unless it had just been committed.</Notice>
      );
    case 'failed':
      return (
        <>
          <ErrorNotice error={run.error} />
          {onShowMark && (
            <button type="button" class="run-view-jump" onClick={onShowMark}>
              Go to the error
            </button>
          )}
        </>
      );
  }
}

function Running({ since }: { since: number }) {
  const [now, setNow] = useState(performance.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.floor((now - since) / 1000);
  return (
    <div class="run-view-waiting">
      <progress aria-label="Running" />
      <span>Running{seconds > 0 ? ` for ${seconds} s` : '…'}</span>
    </div>
  );
}
