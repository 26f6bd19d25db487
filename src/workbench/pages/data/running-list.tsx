import { useEffect, useState } from 'preact/hooks';
import type { WorkStatus } from '../../../server/monitoring/running-work.js';
import { pollLater } from '../../api/poll.js';
import { Problem } from '../../api/problem.js';
import { request, requestJson } from '../../api/request.js';
import { formatDuration } from '../../components/amounts.js';
import { LongList } from '../../components/long-list.js';
import { ErrorNotice } from '../../components/notice.js';
import { useAction } from '../../components/use-action.js';
import { useRequest } from '../../components/use-request.js';
import './running-list.css';

const POLL_MILLISECONDS = 1500;
/** Shorter work, such as this page's own queries, would only flicker. */
const LEAST_MILLISECONDS = 500;

export function RunningList() {
  const [round, setRound] = useState(0);
  const running = useRequest((signal) => requestJson<WorkStatus[]>('admin/queries', { signal }), [round]);
  const cancelling = useAction();
  useEffect(() => {
    if (running.isLoading) return;
    return pollLater(() => setRound((before) => before + 1), POLL_MILLISECONDS);
  }, [running]);

  return (
    <section class="card running-list">
      <LongList
        title="Running queries"
        items={running.value?.filter(({ elapsedMs }) => elapsedMs >= LEAST_MILLISECONDS) ?? []}
        first={5}
        textOf={(work) => work.text ?? work.operation}
      >
        {({ id, operation, client, state, elapsedMs, text }) => (
          <li key={id}>
            <span class="long-list-text">
              {operation} <span class="muted">{client && `from ${client}`}</span>
            </span>
            <span class="number">{formatDuration(elapsedMs)}</span>
            <button type="button" disabled={state === 'cancelling'} onClick={() => cancelling.run(() => cancel(id))}>
              Cancel
            </button>
            {text && <pre tabIndex={0}>{text}</pre>}
          </li>
        )}
      </LongList>
      <ErrorNotice error={running.error ?? cancelling.error} />
    </section>
  );
}

async function cancel(id: string): Promise<void> {
  try {
    await request(`admin/queries/${id}`, { method: 'DELETE' });
  } catch (error) {
    const hasEnded = error instanceof Problem && error.status === 404;
    if (!hasEnded) throw error;
  }
}
