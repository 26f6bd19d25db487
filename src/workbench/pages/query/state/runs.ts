/** Each tab's last request. It goes on, and its answer stays, while another tab or page is in front. */
import { signal } from '@preact/signals';
import { isUpdate } from '../../../../formats/sparql-text/is-update.js';
import { mayWrite, refreshFacts } from '../../../api/store-facts.js';
import type { Outcome } from '../results/outcome.js';
import { runRequest } from '../results/run-request.js';
import { remember } from './history.js';

export type Explain = 'plan' | 'analyze';

export type Run = { readonly text: string; readonly writes: boolean; readonly started: number } & (
  | { readonly state: 'running'; readonly controller: AbortController }
  | { readonly state: 'answered'; readonly outcome: Outcome }
  | { readonly state: 'failed'; readonly error: unknown }
  | { readonly state: 'cancelled' }
);

/** By the tab's id. */
export const runs = signal<ReadonlyMap<string, Run>>(new Map());

export function isForbidden(text: string): boolean {
  return !mayWrite.value && isUpdate(text);
}

/** A query that is still running gives way. An update does not, or nobody could tell whether it was applied. */
export async function startRun(tabId: string, text: string, explain?: Explain): Promise<void> {
  const before = runs.value.get(tabId);
  if (text.trim() === '' || isForbidden(text) || (before?.state === 'running' && before.writes)) return;
  cancelRun(tabId);
  remember(text);

  const controller = new AbortController();
  const request = { text, writes: explain === undefined && isUpdate(text), started: performance.now() };
  const running: Run = { ...request, state: 'running', controller };
  setRun(tabId, running);
  const ended = await runRequest(text, { explain, signal: controller.signal }).then(
    (outcome): Run => ({ ...request, state: 'answered', outcome }),
    (error: unknown): Run => ({ ...request, state: 'failed', error }),
  );
  if (runs.value.get(tabId) === running) setRun(tabId, ended);
  // If the server has gone since, the next request says so.
  if (request.writes) await refreshFacts().catch(() => undefined);
}

export function cancelRun(tabId: string): void {
  const run = runs.value.get(tabId);
  if (run?.state !== 'running') return;
  run.controller.abort();
  setRun(tabId, { ...run, state: 'cancelled' });
}

export function forgetRun(tabId: string): void {
  cancelRun(tabId);
  runs.value = new Map([...runs.value].filter(([id]) => id !== tabId));
}

function setRun(tabId: string, run: Run): void {
  runs.value = new Map(runs.value).set(tabId, run);
}
