/** The model in force, its indexes and its jobs. They are followed while the page is open or a job runs. */
import { batch, computed, signal } from '@preact/signals';
import type { JobStatus } from '../../../host/jobs.js';
import type { ModelOutline } from '../../../model/view/outline.js';
import { pollLater } from '../../api/poll.js';
import { refreshFacts } from '../../api/store-facts.js';
import { outlineInForce, readModel, readStatus, type ServerStatus } from './model-api.js';

const POLL_MILLISECONDS = { idle: 3000, busy: 300 };

export interface OutlinedModel {
  readonly text: string;
  readonly outline: ModelOutline;
}

export const inForce = signal<OutlinedModel | undefined>(undefined);
export const tagInForce = signal<string | undefined>(undefined);
export const status = signal<ServerStatus | undefined>(undefined);
export const connectionError = signal<unknown>(undefined);
/** The job whose outcome is to be told: the last one that was started here, or seen running. */
export const followedJobId = signal<string | undefined>(undefined);

export const runningJobs = computed(() => status.value?.jobs.filter((job) => !job.endedAt && buildsIndexes(job)) ?? []);

let isPageOpen = false;
let callOffRefresh: (() => void) | undefined;
let lastRefresh = Promise.resolve();

/** Gives the function that stops it. */
export function followServer(): () => void {
  isPageOpen = true;
  void refresh();
  return () => (isPageOpen = false);
}

/** Refreshes take turns, so that an older answer never replaces a newer one. */
export function refresh(): Promise<void> {
  lastRefresh = lastRefresh
    .then(readServer)
    .catch((error: unknown) => void (connectionError.value = error))
    .then(scheduleRefresh);
  return lastRefresh;
}

async function readServer(): Promise<void> {
  // The status comes first: once it shows that a job has ended, the text is the one that the job left.
  const newStatus = await readStatus();
  const { text, tag } = await readModel();
  const before = inForce.peek();
  const model = text === before?.text ? before : { text, outline: await outlineInForce() };
  batch(() => {
    status.value = newStatus;
    inForce.value = model;
    tagInForce.value = tag;
    connectionError.value = undefined;
    followedJobId.value = runningJobs.value.at(-1)?.id ?? followedJobId.value;
  });
  if (before && model !== before) await refreshFacts();
}

function scheduleRefresh(): void {
  callOffRefresh?.();
  const isBusy = runningJobs.peek().length > 0 && connectionError.peek() === undefined;
  const refreshIfWanted = () => {
    if (isBusy || isPageOpen) void refresh();
  };
  callOffRefresh = pollLater(refreshIfWanted, POLL_MILLISECONDS[isBusy ? 'busy' : 'idle'], { evenIfHidden: isBusy });
}

function buildsIndexes({ kind }: JobStatus): boolean {
  return kind !== 'dump';
}
