/** What the page's buttons ask of the server. */
import { computed, signal } from '@preact/signals';
import type { JobStatus } from '../../../host/jobs.js';
import { editedText, noteSent } from './draft.js';
import { sendCancel, sendModel, sendReindex } from './model-api.js';
import { followedJobId, refresh, runningJobs, tagInForce } from './server-state.js';

const isSending = signal(false);

export const actionError = signal<unknown>(undefined);
export const isBusy = computed(() => isSending.value || runningJobs.value.length > 0);

export function applyDraft(): Promise<void> {
  const text = editedText.peek();
  noteSent(text);
  // If someone else came first, the refresh that follows tells the author.
  return act(() => sendModel(text, tagInForce.peek()));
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
