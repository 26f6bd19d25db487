/** What the page's buttons ask of the server. */
import { computed, signal } from '@preact/signals';
import type { JobStatus } from '../../../host/jobs.js';
import { editedText, isOvertaken, noteSent } from './draft.js';
import { sendCancel, sendModel, sendReindex } from './model-api.js';
import { connectionError, followedJobId, refresh, runningJobs } from './server-state.js';

const isSending = signal(false);

export const actionError = signal<unknown>(undefined);
export const isBusy = computed(() => isSending.value || runningJobs.value.length > 0);

export function applyDraft(): Promise<void> {
  const text = editedText.peek();
  return act(async () => {
    await refresh();
    // The page shows each of these.
    if (connectionError.peek() !== undefined || isOvertaken.peek() || runningJobs.peek().length > 0) return undefined;
    noteSent(text);
    return sendModel(text);
  });
}

export function reindex(index?: string): Promise<void> {
  return act(() => sendReindex(index));
}

export function cancel(job: JobStatus): Promise<void> {
  return act(() => sendCancel(job));
}

export function dismissOutcome(): void {
  actionError.value = undefined;
  followedJobId.value = undefined;
}

async function act(send: () => Promise<JobStatus | undefined>): Promise<void> {
  dismissOutcome();
  isSending.value = true;
  try {
    followedJobId.value = (await send())?.id;
    await refresh();
  } catch (error) {
    actionError.value = error;
  } finally {
    isSending.value = false;
  }
}
