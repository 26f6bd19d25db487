/** The jobs that run, or else how the last one ended. */
import { X } from 'lucide-preact';
import type { JobStatus } from '../../../host/jobs.js';
import { mayAdminister } from '../../api/store-facts.js';
import { counted, formatDuration } from '../../components/amounts.js';
import { IconButton } from '../../components/icon-button.js';
import { ErrorNotice, Notice, Warnings } from '../../components/notice.js';
import { actionError, cancel, dismissOutcome } from './actions.js';
import { shownName } from './index-words.js';
import { followedJobId, runningJobs, status } from './server-state.js';

/** Of a reindex, and of a change of the model. */
interface JobResult {
  readonly indexes?: readonly string[];
  readonly built?: readonly string[];
  readonly warnings?: readonly string[];
}

export function JobPanel() {
  const ended = status.value?.jobs.find(({ id, endedAt }) => id === followedJobId.value && endedAt);
  const hasOutcome = ended !== undefined || actionError.value !== undefined;
  if (!hasOutcome && runningJobs.value.length === 0) return null;
  return (
    <section class="card model-page-jobs" aria-label="Jobs">
      {runningJobs.value.map((job) => (
        <RunningJob key={job.id} job={job} />
      ))}
      {hasOutcome && (
        <div class="model-page-job">
          <div class="stack">
            <ErrorNotice error={actionError.value} />
            {ended && <Outcome job={ended} />}
          </div>
          <IconButton label="Dismiss" Icon={X} onClick={dismissOutcome} />
        </div>
      )}
    </section>
  );
}

function titleOf({ kind }: JobStatus): string {
  if (kind === 'reindex') return 'Reindexing';
  return kind === 'reload' ? 'Applying the saved file' : 'Applying the model';
}

function RunningJob({ job }: { job: JobStatus }) {
  const { progress, state } = job;
  const share = progress && (progress.position - 1 + progress.done / Math.max(progress.total, 1)) / progress.indexCount;
  return (
    <div class="model-page-job">
      <div>
        <strong role="status">{titleOf(job)}</strong>{' '}
        {progress && (
          <span class="muted">
            {shownName(progress.index)} ({progress.position} of {progress.indexCount})
          </span>
        )}
        <progress aria-label={titleOf(job)} value={share} />
      </div>
      {mayAdminister.value && (
        <button type="button" disabled={state === 'cancelling'} onClick={() => void cancel(job)}>
          {state === 'cancelling' ? 'Cancelling…' : 'Cancel'}
        </button>
      )}
    </div>
  );
}

function Outcome({ job }: { job: JobStatus }) {
  if (job.state === 'cancelled') return <Notice>Cancelled. The model and its indexes are as they were.</Notice>;
  if (job.state === 'failed') return <Notice tone="error">{`${titleOf(job)} failed: ${job.error}`}</Notice>;
  const { indexes, built = indexes ?? [], warnings } = (job.result ?? {}) as JobResult;
  const duration = formatDuration(Date.parse(job.endedAt ?? job.startedAt) - Date.parse(job.startedAt));
  return (
    <>
      <Notice tone="success">
        {job.kind !== 'reindex' && 'The model is in force. '}
        {built.length === 0
          ? 'No index had to be built.'
          : `Built ${counted(built.length, 'index', 'indexes')} in ${duration}.`}
      </Notice>
      <Warnings warnings={warnings} />
    </>
  );
}
